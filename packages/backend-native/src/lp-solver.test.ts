import { createBackend as createHighs } from '@benders-ts/backend-highs';
import type { LinearProgram, LpSession, SessionHints } from '@benders-ts/core/backend';
import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/random.js';
import {
  faultOf,
  optimumOf,
  programOf,
  randomProgram,
  type Shape,
  transportation,
} from '../test/programs.js';
import { walk } from '../test/session-walk.js';
import { createLpSolver } from './lp-solver.js';

const solver = createLpSolver();
const FIXED = { fixedRows: true };

test.each<[string, number, Shape, SessionHints]>([
  ['tiny programs', 150, { rows: 4, cols: 4 }, {}],
  ['programs with no rows', 30, { rows: 0, cols: 3 }, {}],
  ['tall programs', 40, { rows: 40, cols: 8, perRow: 6 }, {}],
  ['wide programs', 40, { rows: 8, cols: 40, perRow: 12 }, {}],
  ['programs whose entries span sixteen orders of magnitude', 40, { rows: 20, cols: 20, spread: 4 }, {}],
  ['large programs that are presolved', 4, { rows: 220, cols: 250, spread: 1 }, { once: true }],
  ['blocks', 40, { rows: 12, cols: 20, perRow: 6, spread: 1 }, FIXED],
  ['knapsacks', 80, { rows: 1, cols: 8, perRow: 7, spread: 1, boxed: true }, FIXED],
  ['knapsacks with missing bounds', 80, { rows: 1, cols: 4, perRow: 3 }, FIXED],
  ['networks', 60, { rows: 10, cols: 30, network: true, boxed: true, spread: 1 }, FIXED],
  ['dense networks', 10, { rows: 8, cols: 400, network: true, boxed: true }, FIXED],
  ['networks with missing bounds', 60, { rows: 5, cols: 7, network: true }, FIXED],
])('%s: every answer of a changing session carries its proof', (_, seeds, shape, hints) => {
  let optima = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const open = (program: LinearProgram) => solver.open(program, hints);
    for (const [program, result] of walk(seeded(seed), shape, open, hints)) {
      expect(faultOf(program, result), `seed ${seed}`).toBeUndefined();
      if (result.status === 'optimal') optima++;
    }
  }
  expect(optima).toBeGreaterThan(seeds);
});

test('statuses and optima are those of HiGHS', async () => {
  const highs = await createHighs();
  const statuses = new Set<string>();
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const program = randomProgram(random, { rows: random.int(1, 25), cols: random.int(1, 25), spread: 1 });
    const peer = highs.lp.open(program);
    const expected = peer.solve();
    peer.dispose();
    const result = solver.open(program).solve();
    expect(result.status, `seed ${seed}`).toBe(expected.status);
    if (expected.status === 'optimal') expect(optimumOf(result).objective).toBeCloseTo(expected.objective, 5);
    statuses.add(result.status);
  }
  expect([...statuses].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});

test.each<[string, LinearProgram, SessionHints]>([
  ['the simplex', transportation(seeded(1), 20, 150), {}],
  ['a presolved program', transportation(seeded(2), 20, 200), { once: true }],
  ['a network', transportation(seeded(3), 30, 200), FIXED],
])('%s: pausing changes no pivot, whatever is solved in between', (_, program, hints) => {
  const whole = optimumOf(solver.open(program, hints).solve());
  const session = solver.open(program, hints);
  let pauses = 0;
  let result = session.solve({ pauseAt: 0 });
  for (; result.status === 'limit'; result = session.solve({ pauseAt: 0 })) {
    optimumOf(solver.open(transportation(seeded(pauses++), 4, 12), hints).solve());
  }
  expect(pauses).toBeGreaterThan(1);
  expect(result).toEqual(whole);
});

test('sessions that share a matrix keep their own bounds and bases', () => {
  const program = randomProgram(seeded(3), { rows: 10, cols: 16, perRow: 6, boxed: true });
  const wider = { ...program, colUpper: program.colUpper.map((bound) => bound + 1) };
  const [first, second] = [solver.open(program, FIXED), solver.open(wider, FIXED)];
  expect(faultOf(program, first.solve())).toBeUndefined();
  expect(faultOf(wider, second.solve())).toBeUndefined();
  expect(first.solve()).toMatchObject({ status: 'optimal', iterations: 0 });
});

test.each([1, 2])('a session of %i fixed rows refuses another, and says why', (rows) => {
  const row = { index: Int32Array.of(0), value: Float64Array.of(1), lower: 0, upper: 1 };
  const session: LpSession = solver.open(randomProgram(seeded(0), { rows, cols: 3 }), FIXED);
  expect(() => session.addRows([row])).toThrow(/fixedRows/);
});

test.each<SessionHints>([{}, FIXED])('a bound that is not a number fails, with hints %j', (hints) => {
  const program = programOf({
    cols: [{ cost: 1 }, { cost: 1, upper: Number.NaN }],
    rows: [{ terms: [1, 1], lower: 1 }],
  });
  const result = solver.open(program, hints).solve();
  expect(result).toMatchObject({ status: 'failed', reason: expect.stringContaining('column 1') });
});
