import { toMinimization } from '@benders-ts/core/backend';
import { expect, it } from 'vitest';
import { toProblem } from '../../../test/support/models.js';
import { commonStep, withWholeSlacks } from './whole-numbers.js';

it.each([
  [[12, -18, 0], 6],
  [[0.1, 0.25, 3], 0.05],
  [[1 / 3, 2 / 7], 1 / 21],
  [[1, Math.PI], 0],
  [[1, 1 + 1e-9], 0],
  [[1, 1e-12], 0],
  [[0, 0], 0],
])('the common step of %j is %d', (values, step) => {
  expect(commonStep(values)).toBeCloseTo(step, 15);
});

it.each([
  [[{ terms: [3, -1, 0], upper: 7 }], {}, 1],
  [[{ terms: [3, -2, 0], upper: 7 }], {}, 0],
  [[{ terms: [0.5, -1, 0], upper: 7 }], {}, 0],
  [[{ terms: [3, -1, 0], upper: 7.5 }], {}, 0],
  [[{ terms: [3, -1, 1], upper: 7 }], {}, 0],
  [[{ terms: [3, -1, 0], upper: 7 }], { lower: 0.5 }, 0],
  [
    [
      { terms: [3, -1, 0], upper: 7 },
      { terms: [1, 2, 0], lower: 1 },
    ],
    {},
    0,
  ],
])('knows whether a slack in %j with %j is whole at its best', (rows, bounds, expected) => {
  const cols = [{ cost: 1, integer: true }, { cost: 1, ...bounds }, { cost: 1 }];
  expect([...withWholeSlacks(toMinimization(toProblem({ cols, rows })))]).toEqual([1, expected, 0]);
});
