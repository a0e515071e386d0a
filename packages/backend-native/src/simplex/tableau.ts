import { PackedLists } from '../matrix/packed-lists.js';
import { addMultiple, WorkVector } from '../matrix/work-vector.js';
import { PIVOT_DRIFT } from '../tolerances.js';
import { type SimplexState, STILL } from './state.js';

// The one row and the one column of the tableau B⁻¹·[M I] that a pivot needs. All sessions share them.

/** The leaving variable's row of B⁻¹. */
export const inverseRow = new WorkVector();
/** Its row of the tableau, by variable. Only the entries of variables that can move are sure to be there. */
export const pivotRow = new WorkVector();
/** The entering variable's column of the tableau, by position. */
export const pivotColumn = new WorkVector();

/** The matrix by rows without its fixed columns. It is built once a run has priced enough to pay for it. */
const unfixedRows = new PackedLists();
const unfixedColumns = new PackedLists();
let hasUnfixedRows = false;
let pricedEntries = 0;

/** Call before the first pivot of a run: since the last, bounds may have changed or another session run. */
export function beginPivoting(): void {
  hasUnfixedRows = false;
  pricedEntries = 0;
}

function dropFixedColumns({ matrix, lower, upper }: SimplexState): void {
  const { byColumn, cols } = matrix;
  unfixedColumns.reset(cols);
  unfixedColumns.index = byColumn.index;
  unfixedColumns.value = byColumn.value;
  let kept = 0;
  for (let j = 0; j < cols; j++) {
    if (lower[j] === upper[j]) continue;
    unfixedColumns.start[j] = byColumn.start[j];
    unfixedColumns.end[j] = byColumn.end[j];
    kept += byColumn.end[j] - byColumn.start[j];
  }
  hasUnfixedRows = kept < 0.8 * matrix.entries;
  if (hasUnfixedRows) unfixedRows.transpose(unfixedColumns, matrix.rows, 0);
  pricedEntries = -Infinity;
}

export function computeInverseRow({ matrix, factor }: SimplexState, basic: number): void {
  inverseRow.clear(matrix.rows);
  inverseRow.add(factor.position[basic], 1);
  factor.solveTransposed(inverseRow, true);
}

/** pivotRow = inverseRowᵀ·[M I]. */
export function computePivotRow(state: SimplexState): void {
  const { cols, byRow, entries } = state.matrix;
  if (pricedEntries > 2 * entries + cols) dropFixedColumns(state);
  const rows = hasUnfixedRows ? unfixedRows : byRow;
  const { values: weights, index: weighted, count } = inverseRow;
  pivotRow.clear(state.size);
  let work = 0;
  for (let k = 0; k < count; k++) work += rows.end[weighted[k]] - rows.start[weighted[k]];
  pricedEntries += work;
  if (work > cols) {
    for (let k = 0; k < count; k++) addMultiple(pivotRow.values, rows, weighted[k], weights[weighted[k]]);
    listMovable(state.move, cols);
  } else {
    for (let k = 0; k < count; k++) pivotRow.addList(rows, weighted[k], weights[weighted[k]]);
  }
  const { values, index } = pivotRow;
  let length = pivotRow.count;
  for (let k = 0; k < count; k++) {
    const logical = cols + weighted[k];
    if (state.move[logical] === STILL) continue;
    values[logical] = weights[weighted[k]];
    index[length++] = logical;
  }
  pivotRow.count = length;
}

function listMovable(move: Int8Array, cols: number): void {
  const { values, index } = pivotRow;
  let count = 0;
  for (let j = 0; j < cols; j++) {
    const kept = +(values[j] * move[j] !== 0);
    index[count] = j;
    count += kept;
    values[j] *= kept;
  }
  pivotRow.count = count;
}

/** Adds a multiple of a variable's column of [M I]. */
export function addColumn({ matrix }: SimplexState, vector: WorkVector, variable: number, by: number): void {
  if (variable < matrix.cols) vector.addList(matrix.byColumn, variable, by);
  else vector.add(variable - matrix.cols, by);
}

export function computePivotColumn(state: SimplexState, entering: number): void {
  pivotColumn.clear(state.matrix.rows);
  addColumn(state, pivotColumn, entering, 1);
  state.factor.solve(pivotColumn, true);
}

/** Whether the row and the column agree on the entry in which they meet. */
export function pivotIsSound({ factor }: SimplexState, leaving: number, entering: number): boolean {
  const byColumn = pivotColumn.values[factor.position[leaving]];
  // With fresh factors nothing better is to be had, so only a gross difference counts.
  const drift = factor.updates === 0 ? Math.sqrt(PIVOT_DRIFT) : PIVOT_DRIFT;
  return Math.abs(byColumn - pivotRow.values[entering]) < drift * Math.abs(byColumn);
}

/** d −= step · pivotRow, with the step that brings the entering variable's reduced cost to 0. */
export function updateReducedCosts({ reducedCost }: SimplexState, leaving: number, entering: number): void {
  const { values, index, count } = pivotRow;
  const step = reducedCost[entering] / values[entering];
  if (step !== 0) for (let k = 0; k < count; k++) reducedCost[index[k]] -= step * values[index[k]];
  reducedCost[entering] = 0;
  reducedCost[leaving] = -step;
}
