import { Pacer, toMinimization } from '@benders-ts/core/backend';
import { expect, test } from 'vitest';
import { toProblem } from '../../../test/support/models.js';
import { createBackend } from './index.js';

const backend = await createBackend();

test('an optimum that presolve cuts off beside a big M is still found', async () => {
  const gate = { lower: 0, upper: 1, integer: true };
  const problem = toProblem({
    cols: [
      { cost: -1, lower: -7, upper: -2 },
      { cost: -4, lower: -Infinity, upper: 1, integer: true },
      { cost: 6, lower: -Infinity, upper: -1, integer: true },
      { cost: 3, lower: -Infinity },
      { cost: -7, lower: 1, upper: 6, integer: true },
      { cost: -9, lower: -4, upper: 1 },
      ...[13, 47, 13].map((cost) => ({ cost, ...gate })),
    ],
    rows: [
      { terms: [3, 4, -5, -4, -6, -3], upper: -6 },
      { terms: [6, 0, 4, 0, 2, -1], lower: -22 },
      { terms: [3, 6, -1, 2, 6, 1], lower: -1, upper: 7 },
      { terms: [-3, 0, 0, 0, -5, -4], lower: 1, upper: 3 },
      { terms: [0, 0, 0, 0, -5], lower: -18 },
      { terms: [0, 0, 0, 6, 2], lower: 1, upper: 10 },
      { terms: [0, 3, 0, 0, -5], lower: -21, upper: -13 },
      { terms: [-2, -4, 0, -4, -3], lower: -3, upper: 1 },
      { terms: [4, 5, 0, 0, 0, 5], upper: -24 },
      { terms: [0, 5, 0, 2, -5], lower: -20, upper: -20 },
      { terms: [0, -1, 0, 0, 0, 0, -1e6], upper: 0 },
      { terms: [0, 0, 0, -1, 0, 0, 0, -1e7], upper: 0 },
      { terms: [0, 0, 0, -1, 0, 0, 0, 0, -1e6], upper: 0 },
    ],
  });
  // GLPK and javascript-lp-solver agree on this value.
  expect((await backend.integer.optimize(toMinimization(problem))).objective).toBeCloseTo(-82 / 27, 6);
});

test('a coefficient that HiGHS refuses is no error, and does not spoil the session', () => {
  const lp = toMinimization(toProblem({ cols: [{ cost: 1 }], rows: [{ terms: [1], lower: 1 }] }));
  const session = backend.lp.open(lp);
  expect(session.solve()).toMatchObject({ objective: 1 });
  session.addRows([{ index: Int32Array.of(0), value: Float64Array.of(1e16), lower: 2e16, upper: Infinity }]);
  expect(session.solve()).toMatchObject({ objective: expect.closeTo(2, 9) });
  session.removeRows([1]);
  expect(session.solve()).toMatchObject({ objective: 1 });
  session.dispose();
});

test('a large program that is solved once gives the same on another thread', async () => {
  const cols = Array.from({ length: 6000 }, (_, j) => ({ cost: j + 1, upper: 1 }));
  const lp = toMinimization(toProblem({ cols, rows: [{ terms: cols.map(() => 1), lower: 2.5 }] }));
  const session = backend.lp.open(lp, { once: true });
  const result = await new Pacer({ signal: new AbortController().signal }).solve(session);
  expect(result).toMatchObject({ status: 'optimal', objective: 4.5, rowDuals: Float64Array.of(3) });
});
