import { expect, it } from 'vitest';
import { seeded } from '../../../../test/support/random.js';
import { coverCut } from './cover.js';

it('lifted covers hold at every point of random knapsacks', () => {
  let lifted = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = seeded(seed);
    const terms = Array.from({ length: 8 }, (_, col) => {
      const [weight, value] = [random.int(1, 14), random.pick([0, 0, 1, random.next()])];
      return { col, row: undefined, integer: true, range: 1, sign: 1, bound: 0, weight, value };
    });
    const limit = Math.ceil(terms.reduce((sum, term) => sum + term.weight * term.value, 0));
    const cut = coverCut({ terms, limit });
    if (!cut) continue;
    if (terms.some((term, k) => term.value === 0 && cut.coefficients[k] > 0)) lifted++;
    const total = (set: number, values: readonly number[]) =>
      values.reduce((sum, a, k) => sum + a * ((set >> k) & 1), 0);
    const weights = terms.map((term) => term.weight);
    const feasible = Array.from({ length: 256 }, (_, set) => set).filter(
      (set) => total(set, weights) <= limit,
    );
    expect(Math.max(...feasible.map((set) => total(set, cut.coefficients)))).toBeLessThanOrEqual(cut.limit);
  }
  expect(lifted).toBeGreaterThan(100);
});
