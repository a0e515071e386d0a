import type { PackedLists } from '../matrix/packed-lists.js';
import { PRESOLVE_TOLERANCE, SUBSTITUTION_THRESHOLD } from '../tolerances.js';
import { product, remember, type Undo } from './postsolve.js';
import type { ReducedProgram } from './reduced-program.js';

/** Each changed entry is searched for in its row and column, so longer ones are left alone. */
const LONGEST_SEARCH = 500;
/** How many entries a substitution may add beyond those that it removes. */
const FILL_IN = 4;

/** Whether the rows keep column j within its bounds, so that it can be treated as free. */
function isImpliedFree(program: ReducedProgram, j: number): boolean {
  const { start, end, index, value } = program.columns;
  const lower = program.colLower[j];
  const upper = program.colUpper[j];
  let heldUp = lower === -Infinity;
  let heldDown = upper === Infinity;
  for (let k = start[j]; k < end[j] && !(heldUp && heldDown); k++) {
    const i = index[k];
    if (program.rows.length(i) > LONGEST_SEARCH) continue;
    const entry = value[k];
    const range = program.activityRange(i);
    const ownLeast = entry * (entry > 0 ? lower : upper);
    const ownMost = entry * (entry > 0 ? upper : lower);
    const termAtMost = program.rowUpper[i] - without(range.least, range.unboundedBelow, ownLeast, -Infinity);
    const termAtLeast = program.rowLower[i] - without(range.most, range.unboundedAbove, ownMost, Infinity);
    heldUp ||= (entry > 0 ? termAtLeast : termAtMost) / entry >= lower - PRESOLVE_TOLERANCE;
    heldDown ||= (entry > 0 ? termAtMost : termAtLeast) / entry <= upper + PRESOLVE_TOLERANCE;
  }
  return heldUp && heldDown;
}

/** A sum of finite terms and `infinite` others, less one of its terms. */
function without(sum: number, infinite: number, term: number, infinity: number): number {
  if (term === infinity) return infinite === 1 ? sum : infinity;
  return infinite === 0 ? sum - term : infinity;
}

/** Whether an entry is large enough in its list to divide by, and the list crosses only short ones. */
function isSafe(lists: PackedLists, list: number, entry: number, crossing: PackedLists): boolean {
  const { start, end, index, value } = lists;
  for (let k = start[list]; k < end[list]; k++) {
    if (SUBSTITUTION_THRESHOLD * Math.abs(value[k]) > Math.abs(entry)) return false;
    if (crossing.length(index[k]) > LONGEST_SEARCH) return false;
  }
  return true;
}

/**
 * Eliminates x_j = (b − Σ a_k·x_k) / pivot from the costs and the other rows. Row i, the equation,
 * stays to hold x_j within its bounds unless it is `free`. If one column is left in it, a row
 * reduction then removes it. The other reduced costs are the same before and after.
 */
function substitute(program: ReducedProgram, i: number, j: number, free: boolean, undos: Undo[]): void {
  program.removeColumn(j);
  const pivot = program.columns.remove(j, i);
  program.rows.remove(i, j);
  const row = remember(program.rows, i);
  const column = remember(program.columns, j);
  const cost = program.cost[j];
  const b = program.rowLower[i];
  for (let k = 0; k < row.length; k += 2) program.addToCost(row[k], (-cost / pivot) * row[k + 1]);
  for (let at = 0; at < column.length; at += 2) {
    const other = column[at];
    const multiple = column[at + 1] / pivot;
    program.rowLower[other] -= multiple * b;
    program.rowUpper[other] -= multiple * b;
    for (let k = 0; k < row.length; k += 2) program.addToEntry(other, row[k], -multiple * row[k + 1]);
  }
  const ends = [b - pivot * program.colLower[j], b - pivot * program.colUpper[j]];
  program.rowLower[i] = Math.min(...ends);
  program.rowUpper[i] = Math.max(...ends);
  if (free) program.removeRow(i);
  undos.push(({ x, rowDuals, reducedCosts }) => {
    x[j] = (b - product(row, x)) / pivot;
    reducedCosts[j] = -pivot * rowDuals[i];
    rowDuals[i] += (cost - product(column, rowDuals)) / pivot;
  });
}

/** Eliminates a column with one entry: it is its equation's slack, or, if free, it fixes the row's dual. */
function trySingleton(program: ReducedProgram, j: number, undos: Undo[]): void {
  const { start, index, value } = program.columns;
  const i = index[start[j]];
  const dual = program.cost[j] / value[start[j]];
  if (program.rows.length(i) > LONGEST_SEARCH) return;
  const free = isImpliedFree(program, j);
  if (program.rowLower[i] !== program.rowUpper[i]) {
    const side = dual > 0 ? program.rowLower[i] : program.rowUpper[i];
    if (!free || !Number.isFinite(side)) return;
    program.rowLower[i] = side;
    program.rowUpper[i] = side;
  } else if (!free && dual !== 0) return;
  program.tidyRow(i);
  substitute(program, i, j, free, undos);
}

/** Eliminates a column through its shortest equation, if that adds few entries and removes the row. */
export function trySubstitution(program: ReducedProgram, j: number, undos: Undo[]): void {
  const { rows, columns, rowLower, rowUpper } = program;
  const height = columns.length(j);
  if (height === 1) {
    trySingleton(program, j, undos);
    return;
  }
  let best = -1;
  let width = LONGEST_SEARCH;
  for (let k = columns.start[j]; k < columns.end[j]; k++) {
    const i = columns.index[k];
    if (rowLower[i] !== rowUpper[i] || rows.length(i) >= width) continue;
    best = k;
    width = rows.length(i);
  }
  if (best < 0) return;
  const i = columns.index[best];
  const pivot = columns.value[best];
  width = program.tidyRow(i);
  if ((width - 1) * (height - 1) > width + height - 1 + FILL_IN) return;
  const free = isImpliedFree(program, j);
  if (!free && width > 2) return;
  if (isSafe(rows, i, pivot, columns) && isSafe(columns, j, pivot, rows))
    substitute(program, i, j, free, undos);
}
