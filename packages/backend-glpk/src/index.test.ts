import { toMinimization } from '@benders-ts/core/backend';
import { expect, test } from 'vitest';
import { toProblem } from '../../../test/support/models.js';
import { createBackend } from './index.js';

test('an optimum that GLPK prunes after a leak through a big M is still found', async () => {
  const whole = (cost, lower, upper) => ({ cost, lower, upper, integer: true });
  const times = (factor, terms) => terms.map((term) => factor * term);
  const [first, second] = [1953.2545125111938, 196.03847034741193];
  const problem = toProblem({
    cols: [
      whole(-8, 2, 5),
      whole(5, 3, 5),
      { cost: -7, lower: -Infinity },
      whole(-5, 0, 1),
      whole(2, -5, -2),
      { cost: 500, lower: -Infinity },
      whole(7, 2, 6),
      whole(-2, 3, 4),
      { cost: -0.6, lower: -Infinity, upper: 0 },
      ...[50, 37, 17].map((cost) => whole(cost, 0, 1)),
    ],
    rows: [
      { terms: times(first, [-3, 0, -3, -1, -1, 500, 0, 0, 0.4]), lower: 5 * first },
      { terms: times(second, [0, 0, 0, -5, 1, -300, 0, -2, 0.1]), lower: -20 * second },
      { terms: [0, 0, 0, 0, -1, 0, 0, 0, 0, -1e5], upper: 0 },
      { terms: [0, 0, 0, 0, -1, 0, 0, 0, 0, 0, -1e8], upper: 0 },
      { terms: [0, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, -1e8], upper: 0 },
    ],
  });
  const backend = await createBackend();
  // HiGHS and javascript-lp-solver agree on this value.
  expect((await backend.integer.optimize(toMinimization(problem))).objective).toBeCloseTo(75, 6);
});
