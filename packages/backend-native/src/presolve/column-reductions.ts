import { product, remember, type Undo } from './postsolve.js';
import type { ReducedProgram } from './reduced-program.js';
import { trySubstitution } from './substitution.js';

function fixColumn(program: ReducedProgram, j: number, value: number, undos: Undo[]): void {
  const entries = remember(program.columns, j);
  const cost = program.cost[j];
  for (let k = 0; k < entries.length; k += 2) {
    program.rowLower[entries[k]] -= entries[k + 1] * value;
    program.rowUpper[entries[k]] -= entries[k + 1] * value;
  }
  program.removeColumn(j);
  undos.push(({ x, rowDuals, reducedCosts }) => {
    x[j] = value;
    reducedCosts[j] = cost - product(entries, rowDuals);
  });
}

/** Whether moving a column up (`sign` 1) or down (−1) neither costs anything nor nears a row's bound. */
function isHarmless(program: ReducedProgram, j: number, sign: number): boolean {
  if (sign * program.cost[j] > 0) return false;
  const { start, end, index, value } = program.columns;
  for (let k = start[j]; k < end[j]; k++) {
    if (Number.isFinite(sign * value[k] > 0 ? program.rowUpper[index[k]] : program.rowLower[index[k]])) {
      return false;
    }
  }
  return true;
}

/** Removes a column if it is fixed, if one of its bounds is plainly best, or if a row determines it. */
export function reduceColumn(program: ReducedProgram, j: number, undos: Undo[]): void {
  const lower = program.colLower[j];
  const upper = program.colUpper[j];
  program.tidyColumn(j);
  if (lower === upper || (lower > -Infinity && isHarmless(program, j, -1)))
    fixColumn(program, j, lower, undos);
  else if (upper < Infinity && isHarmless(program, j, 1)) fixColumn(program, j, upper, undos);
  else trySubstitution(program, j, undos);
}
