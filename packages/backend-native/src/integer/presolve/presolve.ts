import type { IntegerProgram, Pacer } from '@benders-ts/core/backend';
import { fixByDuality } from './dual-fixing.js';
import { reduceSide, removeFixedColumns, roundBounds } from './row-reductions.js';
import { WorkingProgram } from './working-program.js';

/** Bounds can creep towards a limit for ever, and the first passes do nearly all the good. */
const MOST_PASSES = 10;

/** A smaller program with the same optimum, less `constant`. It may lack points that are not optimal. */
export interface Presolved {
  readonly program: IntegerProgram;
  /** The cost of the columns that were fixed. */
  readonly constant: number;
  /** A point of the original program as one of the smaller, and back. */
  reduce(x: Float64Array): Float64Array;
  restore(x: Float64Array): Float64Array;
}

/** Gives the smaller program, or says that there is no integer point, or which limit was reached. */
export async function presolve(
  original: IntegerProgram,
  pacer: Pacer,
): Promise<Presolved | 'infeasible' | 'time' | 'aborted'> {
  const working = new WorkingProgram(original);
  for (let pass = 0; !working.infeasible; pass++) {
    if (pacer.due()) await pacer.rest();
    const limit = pacer.stopReason();
    if (limit) return limit;
    if (pass === MOST_PASSES || (pass > 0 && working.changes === 0)) break;
    working.changes = 0;
    for (const row of working.rows) {
      removeFixedColumns(working, row);
      roundBounds(working, row);
      reduceSide(working, row, 1);
      reduceSide(working, row, -1);
    }
    working.rows = working.rows.filter((row) => row.lower > -Infinity || row.upper < Infinity);
    fixByDuality(working);
  }
  if (working.infeasible) return 'infeasible';

  const { lower, upper, cost } = working;
  for (const row of working.rows) removeFixedColumns(working, row);
  const cols = Int32Array.from(cost.keys()).filter((j) => lower[j] < upper[j]);
  return {
    program: working.restrictTo(cols),
    constant: cost.reduce((sum, c, j) => (lower[j] === upper[j] ? sum + c * lower[j] : sum), 0),
    reduce: (x) => Float64Array.from(cols, (j) => Math.min(upper[j], Math.max(lower[j], x[j]))),
    restore: (x) => {
      const full = lower.slice();
      for (let k = 0; k < cols.length; k++) full[cols[k]] = x[k];
      return full;
    },
  };
}
