import { toMinimization } from '@benders-ts/core/backend';
import loadGlpk from 'glpk.js/node';
import { afterEach, expect, test, vi } from 'vitest';
import { toProblem } from '../../../test/support/models.js';
import { loadSolver } from './load-solver.js';

const settings = { seconds: Infinity, attempt: 0 };

afterEach(() => vi.restoreAllMocks());

test('GLPK prints nothing when it aborts, and leaves the console as it was', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  const solver = await loadSolver(loadGlpk);
  const abortsInPresolve = toProblem({
    cols: [{ cost: 1, integer: true }, { cost: 1 }],
    rows: [
      { terms: [-5, 5], upper: -10 },
      { terms: [-4, 2], lower: -5 },
    ],
  });
  expect(() => solver.solve(toMinimization(abortsInPresolve), settings, () => {})).toThrow(/Abort/);
  expect([...log.mock.calls, ...error.mock.calls]).toEqual([]);
  expect([console.log, console.error]).toEqual([log, error]);
});

test('instances that load at the same time leave the console as it was', async () => {
  const { log, error } = console;
  await Promise.all([loadSolver(loadGlpk), loadSolver(loadGlpk)]);
  expect(console.log).toBe(log);
  expect(console.error).toBe(error);
});
