import type { SparseRow } from '@benders-ts/core/backend';
import { grown } from '../matrix/growth.js';
import { type SimplexState, STILL } from '../simplex/state.js';

/** Scales the matrix anew, and the bounds and costs with it. The basis stays. */
function rescale(state: SimplexState): void {
  const { matrix, lower, upper, cost } = state;
  const before = matrix.unit.slice(0, state.size);
  matrix.rescale();
  for (let j = 0; j < before.length; j++) {
    const ratio = before[j] / matrix.unit[j];
    lower[j] *= ratio;
    upper[j] *= ratio;
    cost[j] /= ratio;
  }
  state.weight.fill(1);
  state.measureCosts();
  state.factor.valid = false;
}

/** Adds rows with their logicals basic, which leaves the duals and the factors as they are. */
export function appendRows(state: SimplexState, rows: readonly SparseRow[]): void {
  const { matrix } = state;
  const firstRow = matrix.rows;
  const first = state.size;
  const size = first + rows.length;
  state.lower = grown(state.lower, size);
  state.upper = grown(state.upper, size);
  state.value = grown(state.value, size);
  state.cost = grown(state.cost, size).fill(0, first, size);
  state.reducedCost = grown(state.reducedCost, size).fill(0, first, size);
  state.move = grown(state.move, size).fill(STILL, first, size);
  state.weight = grown(state.weight, size).fill(1, first, size);
  for (let k = 0; k < rows.length; k++) {
    matrix.addRow(rows[k]);
    state.lower[first + k] = rows[k].lower / matrix.unit[first + k];
    state.upper[first + k] = rows[k].upper / matrix.unit[first + k];
  }
  state.factor.addRows(firstRow);
  if (matrix.needsRescale) rescale(state);
}

/** Removes rows. If a tight one goes, the next factorisation drops a column that is then too many. */
export function deleteRows(state: SimplexState, positions: readonly number[]): void {
  const { matrix, lower, upper, move, weight, factor } = state;
  const { rows, cols } = matrix;
  const renamed = new Int32Array(rows);
  for (const row of positions) renamed[row] = -1;
  let kept = 0;
  for (let i = 0; i < rows; i++) {
    if (renamed[i] < 0) continue;
    const from = cols + i;
    const to = cols + kept;
    lower[to] = lower[from];
    upper[to] = upper[from];
    move[to] = move[from];
    weight[to] = weight[from];
    factor.position[to] = factor.position[from];
    renamed[i] = kept++;
  }
  matrix.renameRows(renamed);
  factor.valid = false;
}

export function refuseRowChange(): never {
  throw new Error('rows cannot be added to or removed from a session that was opened with fixedRows');
}
