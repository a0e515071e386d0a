import { Devex } from '../pricing/devex.js';
import { chooseLeaving, roomToBound } from '../ratio-test/harris.js';
import { LAST_RESORT_PIVOT_TOLERANCE, PIVOT_TOLERANCE } from '../tolerances.js';
import { computeValues, isPrimalFeasible, placeNonbasics, refactorize } from './basic-solution.js';
import type { Budget, StopReason } from './budget.js';
import { widenBasicBounds } from './perturbation.js';
import { DOWN, type SimplexState, UP } from './state.js';
import {
  beginPivoting,
  computeInverseRow,
  computePivotColumn,
  computePivotRow,
  pivotColumn,
  pivotIsSound,
  updateReducedCosts,
} from './tableau.js';

export type PrimalOutcome = 'optimal' | 'unbounded' | StopReason;

/** The bounds are perturbed after this many pivots in a row that left the point where it was. */
const STALLING = 30;

const devex = new Devex();
/** The variable whose edge last proved endless. */
let endless = -1;

/** Computes everything anew from fresh factors, and keeps the basis primal feasible. */
function refresh(state: SimplexState): void {
  refactorize(state);
  placeNonbasics(state, Infinity);
  computeValues(state);
  if (!isPrimalFeasible(state)) widenBasicBounds(state);
}

function moveAlongEdge({ value, factor }: SimplexState, entering: number, step: number): void {
  const { values, index, count } = pivotColumn;
  const { head } = factor;
  for (let k = 0; k < count; k++) value[head[index[k]]] -= step * values[index[k]];
  value[entering] += step;
}

function pivot(state: SimplexState, leaving: number, entering: number, direction: number): boolean {
  const entry = pivotColumn.values[state.factor.position[leaving]];
  const side = direction * entry > 0 ? UP : DOWN;
  const room = roomToBound(state, leaving, -side);
  if (room < 0) {
    // Harris's test may choose a variable just past its bound, and a step to there would go backwards.
    state.saveBounds();
    (side === UP ? state.lower : state.upper)[leaving] = state.value[leaving];
  } else moveAlongEdge(state, entering, (direction * room) / Math.abs(entry));
  devex.update(state, leaving, entering);
  updateReducedCosts(state, leaving, entering);
  state.weight[entering] = 1;
  state.exchange(leaving, side, entering, entry);
  return room > state.matrix.tolerance[leaving];
}

/** Tries to move a nonbasic variable the way that lowers the cost. */
function iterate(state: SimplexState, entering: number): 'moved' | 'stalled' | 'unbounded' | 'retry' {
  const direction = state.reducedCost[entering] < 0 ? UP : DOWN;
  const range = state.upper[entering] - state.lower[entering];
  computePivotColumn(state, entering);
  let leaving = chooseLeaving(state, direction, range, PIVOT_TOLERANCE);
  if (leaving < 0 && range < Infinity) {
    moveAlongEdge(state, entering, direction * range);
    state.value[entering] = direction === UP ? state.upper[entering] : state.lower[entering];
    state.move[entering] = -direction;
    return 'moved';
  }
  if (leaving < 0 && state.factor.updates === 0) {
    leaving = chooseLeaving(state, direction, range, LAST_RESORT_PIVOT_TOLERANCE);
    if (leaving < 0) return 'unbounded';
  }
  if (leaving >= 0) {
    computeInverseRow(state, leaving);
    computePivotRow(state);
    if (pivotIsSound(state, leaving, entering)) {
      return pivot(state, leaving, entering, direction) ? 'moved' : 'stalled';
    }
  }
  if (state.factor.updates > 0) refresh(state);
  else {
    // Fresh factors do not help, so the variable is passed over until the reduced costs are next computed.
    state.reducedCost[entering] = 0;
    state.dualsFresh = false;
  }
  return 'retry';
}

/**
 * The primal simplex. From a basis whose values are within their bounds, it moves along edges that
 * lower the cost until there is none. It may leave the bounds shifted.
 */
export function runPrimalSimplex(state: SimplexState, budget: Budget): PrimalOutcome {
  beginPivoting();
  devex.reset(state.size);
  let stalls = 0;
  for (;;) {
    const entering = devex.steepest(state);
    if (entering < 0) return 'optimal';
    const reason = budget.stopReason();
    if (reason) return reason;
    const result = iterate(state, entering);
    if (result === 'unbounded') {
      endless = entering;
      return result;
    }
    if (result === 'retry') continue;
    budget.pivots++;
    stalls = result === 'stalled' ? stalls + 1 : 0;
    if (stalls > 0 && stalls % STALLING === 0) widenBasicBounds(state);
    if (state.factor.worn) refresh(state);
  }
}

/** The edge on which the last run ended `unbounded`, in original units. */
export function endlessEdge({ matrix, factor, reducedCost }: SimplexState): Float64Array {
  const { cols, unit } = matrix;
  const direction = reducedCost[endless] < 0 ? UP : DOWN;
  const ray = new Float64Array(cols);
  if (endless < cols) ray[endless] = direction * unit[endless];
  for (let k = 0; k < pivotColumn.count; k++) {
    const position = pivotColumn.index[k];
    const j = factor.head[position];
    if (j < cols) ray[j] = -direction * pivotColumn.values[position] * unit[j];
  }
  return ray;
}
