import { PRESOLVE_TOLERANCE } from '../tolerances.js';
import { remember, type Undo } from './postsolve.js';
import type { ReducedProgram } from './reduced-program.js';

/** A row with one entry is a bound. If that bound ends up with a reduced cost, the row takes it over. */
function singletonToBound(program: ReducedProgram, i: number, undos: Undo[]): void {
  const { start, index, value } = program.rows;
  const j = index[start[i]];
  const entry = value[start[i]];
  const lower = (entry > 0 ? program.rowLower[i] : program.rowUpper[i]) / entry;
  const upper = (entry > 0 ? program.rowUpper[i] : program.rowLower[i]) / entry;
  const [oldLower, oldUpper] = [program.colLower[j], program.colUpper[j]];
  // Bounds that cross are left for the simplex, which proves what it claims.
  if (Math.max(lower - oldUpper, oldLower - upper) * Math.max(1, Math.abs(entry)) > PRESOLVE_TOLERANCE)
    return;
  const clamp = (bound: number): number => Math.min(oldUpper, Math.max(oldLower, bound));
  program.setColumnBounds(j, clamp(lower), clamp(upper));
  program.removeRow(i);
  undos.push(({ rowDuals, reducedCosts }) => {
    if (!(reducedCosts[j] > 0 ? lower > oldLower : upper < oldUpper)) return;
    rowDuals[i] = reducedCosts[j] / entry;
    reducedCosts[j] = 0;
  });
}

/**
 * A row that is met only at its greatest activity (`sign` 1) or its least (−1) fixes all its columns.
 * Its dual is the smallest that gives their reduced costs the signs of those bounds.
 */
function forceColumns(program: ReducedProgram, i: number, sign: number, undos: Undo[]): void {
  const entries = remember(program.rows, i);
  for (let k = 0; k < entries.length; k += 2) {
    const j = entries[k];
    const bound = sign * entries[k + 1] > 0 ? program.colUpper[j] : program.colLower[j];
    program.setColumnBounds(j, bound, bound);
  }
  program.removeRow(i);
  undos.push(({ rowDuals, reducedCosts }) => {
    let size = 0;
    for (let k = 0; k < entries.length; k += 2) {
      size = Math.max(size, (sign * reducedCosts[entries[k]]) / entries[k + 1]);
    }
    rowDuals[i] = sign * size;
    for (let k = 0; k < entries.length; k += 2) reducedCosts[entries[k]] -= sign * size * entries[k + 1];
  });
}

/** Removes a row if it can never bind, if it is a bound in disguise, or if it fixes its columns. */
export function reduceRow(program: ReducedProgram, i: number, undos: Undo[]): void {
  const range = program.activityRange(i);
  const least = range.unboundedBelow > 0 ? -Infinity : range.least;
  const most = range.unboundedAbove > 0 ? Infinity : range.most;
  const lower = program.rowLower[i];
  const upper = program.rowUpper[i];
  if (least >= lower - PRESOLVE_TOLERANCE && most <= upper + PRESOLVE_TOLERANCE) program.removeRow(i);
  else if (program.rows.length(i) === 1) singletonToBound(program, i, undos);
  else if (Math.abs(most - lower) <= PRESOLVE_TOLERANCE) forceColumns(program, i, 1, undos);
  else if (Math.abs(least - upper) <= PRESOLVE_TOLERANCE) forceColumns(program, i, -1, undos);
}
