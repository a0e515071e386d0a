import { rowActivity } from '@benders-ts/core/backend';
import { expect, it } from 'vitest';
import { seeded } from '../../../../test/support/random.js';
import { strengthen } from './strengthen.js';

const cut = (value, lower) => ({
  index: Int32Array.from(value.keys()),
  value: Float64Array.from(value),
  lower,
  upper: Infinity,
});
const box = (lower, upper, integer) => ({
  colLower: Float64Array.from(lower),
  colUpper: Float64Array.from(upper),
  integer: Uint8Array.from(integer),
});

it('turns a big-M feasibility cut into one that no tolerance can blur', () => {
  const { value, lower } = strengthen(cut([1e7], 5), box([0], [1], [1]), true);
  expect([...value, lower]).toEqual([1, 1]);
});

it('leaves a continuous column, and a cut that only rounding error makes bite', () => {
  expect([...strengthen(cut([1e7], 5), box([0], [1], [0]), false).value]).toEqual([1e7]);
  expect([...strengthen(cut([3, -2], -2 + 1e-15), box([0, 0], [1, 1], [1, 1]), false).value]).toEqual([
    3, -2,
  ]);
});

it('keeps exactly the integer points that the cut had', () => {
  const random = seeded(1);
  for (let trial = 0; trial < 500; trial++) {
    const lower = [random.int(-2, 1), random.int(-2, 1)];
    const terms = [random.int(-20, 20) || 1, random.int(-20, 20) || 1];
    const rhs = random.int(-40, 40) + 0.5;
    const strong = strengthen(cut(terms, rhs), box(lower, [lower[0] + 2, lower[1] + 2], [1, 1]), true);
    for (let k = 0; k < 9; k++) {
      const x = Float64Array.of(lower[0] + (k % 3), lower[1] + Math.floor(k / 3));
      expect(rowActivity(strong, x) >= strong.lower - 1e-9).toBe(rowActivity(cut(terms, rhs), x) >= rhs);
    }
  }
});
