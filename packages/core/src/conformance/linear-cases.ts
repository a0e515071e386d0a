import { type Answer, type ConformanceCase, expectLp, expectNear, withSession } from './expectations.js';
import { type Column, INF, plantedProgram, program, type Row } from './programs.js';

function solves(
  name: string,
  cols: Column[],
  rows: Row[],
  answer: Answer,
  duals: number[] = [],
): ConformanceCase {
  const lp = program(cols, rows);
  return {
    name: `lp: ${name}`,
    async run(backend) {
      for (const hints of [undefined, { once: true }, { fixedRows: true }]) {
        await withSession(backend, lp, hints, (session) => {
          const result = session.solve();
          expectLp(lp, result, answer);
          if (result.status !== 'optimal') return;
          for (const [i, dual] of duals.entries()) expectNear(`the dual of r${i}`, result.rowDuals[i], dual);
        });
      }
    },
  };
}

function planted(count: number, rows: number, cols: number): ConformanceCase {
  return {
    name: `lp: ${count} degenerate programs of ${rows} rows and ${cols} columns reach their planted optimum`,
    async run(backend) {
      for (let seed = 0; seed < count; seed++) {
        const [lp, optimum] = plantedProgram(seed, rows, cols);
        await withSession(backend, lp, undefined, (session) => expectLp(lp, session.solve(), optimum));
      }
    },
  };
}

/** Each kind of row, in a form that no x + y between −3 and 3 meets. */
const FARKAS_ROWS: [string, Row][] = [
  ['a lower bound', [5, [1, 1], INF]],
  ['an upper bound', [-INF, [1, 1], -5]],
  ['an equation from below', [5, [1, 1], 5]],
  ['an equation from above', [-5, [1, 1], -5]],
  ['the lower side of a range', [5, [1, 1], 7]],
  ['the upper side of a range', [-7, [1, 1], -5]],
];

// biome-ignore format: a case reads best with its columns on one line and its rows on the next
export const LINEAR_CASES: readonly ConformanceCase[] = [
  solves('the dual of an active lower bound is positive', [[3, 0, INF]], [[4, [2], INF]], 6, [1.5]),
  solves('the dual of an active upper bound is negative', [[-3, 0, INF]], [[-INF, [2], 4]], -6, [-1.5]),
  solves('the dual of an equation takes either sign',
    [[3, 0, INF], [-5, 0, INF]],
    [[2, [1, 0], 2], [1, [0, 1], 1]], 1, [3, -5]),
  solves('the dual of a range goes with its active side',
    [[1, -INF, INF], [-1, -INF, INF]],
    [[-2, [1, 0], 3], [-2, [0, 1], 3]], -5, [1, -1]),
  solves('a slack row and a row without bounds have no dual',
    [[1, 1, 2]],
    [[-INF, [1], 9], [-INF, [1], INF]], 1, [0, 0]),
  solves('reduced costs go with the active bounds of columns',
    [[5, 1, 4], [-2, 0, 3], [1, 0, INF], [7, 2, 2]],
    [[8, [1, 1, 1, 1], INF]], 15, [1]),
  solves('a negative column goes to its lower bound', [[1, -4, 0]], [[-INF, [1], 9]], -4),
  solves('a free column is held by rows alone', [[1, -INF, INF]], [[-4, [1], 0]], -4),
  solves('two rows that fix a column', [[1, 0, INF]], [[2, [1], INF], [-INF, [1], 2]], 2),
  solves('all columns fixed', [[1, 2, 2], [3, -1, -1]], [[0, [1, 1], 5]], -1),
  solves('an equation stated twice', [[1, 0, INF], [2, 0, INF]], [[3, [1, 1], 3], [6, [2, 2], 6]], 3),
  solves('a value far below 1e-8 is not rounded away', [[1e9, 0, INF]], [[3e-6, [1000], INF]], 3),
  solves('coefficients from 1e-4 to 1e6',
    [[1e4, 0, INF], [1e-2, 0, INF]],
    [[2e6, [1e6, 0], INF], [0.5, [-1e-1, 1e-4], INF]], 20070),
  solves("Beale's program, on which the textbook rule cycles",
    [[-0.75, 0, INF], [150, 0, INF], [-0.02, 0, INF], [6, 0, INF]],
    [[-INF, [0.25, -60, -0.04, 9], 0], [-INF, [0.5, -90, -0.02, 3], 0], [-INF, [0, 0, 1, 0], 1]], -0.05),

  solves('no rows', [[1, -2, 5], [-1, -2, 5], [0, -INF, INF]], [], -7),
  solves('no rows, unbounded', [[1, -INF, 5]], [], 'unbounded'),
  solves('no columns and no rows', [], [], 0),
  solves('no columns, with a row that holds', [], [[-1, [], 1]], 0),
  solves('no columns, with a row that cannot hold', [], [[1, [], INF]], 'infeasible'),
  solves('an empty row that cannot hold', [[1, 0, 1]], [[0, [1], 1], [-INF, [0], -1]], 'infeasible'),
  solves('crossed column bounds', [[1, 2, 1]], [[0, [1], 9]], 'infeasible'),
  solves('crossed row bounds', [[1, 0, 9]], [[2, [1], 1]], 'infeasible'),

  ...FARKAS_ROWS.map(([kind, row]) =>
    solves(`a Farkas ray sets ${kind} against the column bounds`, [[1, -2, 2], [1, -1, 1]], [row], 'infeasible')),
  solves('a Farkas ray cancels free columns',
    [[1, -INF, INF], [1, -INF, INF]],
    [[3, [1, 2], INF], [-INF, [1, 0], 0], [-INF, [0, 3], 3]], 'infeasible'),
  solves('a program whose dual is infeasible too is infeasible',
    [[-1, 0, INF], [-1, 0, INF]],
    [[1, [1, -1], INF], [1, [-1, 1], INF]], 'infeasible'),

  solves('a primal ray runs down a negative column', [[4, -INF, 0]], [[-INF, [1], 5]], 'unbounded'),
  solves('a primal ray follows an equation',
    [[-1, 0, INF], [0, -INF, INF], [1, 0, 3]],
    [[2, [1, 2, 1], 2]], 'unbounded'),
  solves('a primal ray in a column that is in no row', [[1, 0, 1], [-1, 0, INF]], [[1, [1, 0], 2]], 'unbounded'),

  planted(60, 5, 6),
  planted(12, 30, 40),
];
