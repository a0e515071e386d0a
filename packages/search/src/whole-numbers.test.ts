import { expect, it } from 'vitest';
import { commonStep } from './whole-numbers.js';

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
