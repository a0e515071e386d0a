import {
  AT_UPPER,
  BASIC,
  type LinearProgram,
  type LpLimits,
  type LpResult,
  type LpSession,
  type SparseRow,
} from '@benders-ts/core/backend';
import { ExplicitSimplex } from '../explicit/explicit-simplex.js';
import { ScaledMatrix } from '../matrix/scaled-matrix.js';
import { refactorize } from '../simplex/basic-solution.js';
import { Driver } from '../simplex/driver.js';
import { DOWN, nonbasicEntry, SimplexState, UP } from '../simplex/state.js';
import { computeInverseRow, inverseRow } from '../simplex/tableau.js';
import { DROP_TOLERANCE } from '../tolerances.js';
import { appendRows, deleteRows, refuseRowChange } from './row-changes.js';
import { Snapshot } from './snapshot.js';

/** In a subproblem with up to this many rows, edge weights cost more than the few pivots they save. */
const SMALL_BLOCK = 150;
/** Up to this many rows, updating a whole inverse costs less than factorising anew at each change of basis. */
const EXPLICIT_ROWS = 150;

/** A program that keeps its basis, factors and edge weights from one solve to the next. */
export class SimplexSession implements LpSession {
  private readonly state: SimplexState;
  private readonly driver: Driver;
  private readonly fixedRows: boolean;
  private readonly explicit: ExplicitSimplex | undefined;
  private paused = false;
  private snapshot: Snapshot | undefined;
  /** Whether the snapshot holds the current basis, so that probes in a row take it once. */
  private snapshotCurrent = false;
  /** Whether some pair of bounds may be crossed or not a number. */
  private suspectBounds = false;

  /** A session that is given a `shared` copy of its matrix cannot change its rows. */
  constructor(program: LinearProgram, shared?: ScaledMatrix, basisBytes?: number) {
    this.fixedRows = shared !== undefined;
    this.state = new SimplexState(shared ?? new ScaledMatrix(program.matrix));
    const { rows } = program.matrix;
    if (shared && rows <= SMALL_BLOCK) this.state.unweightedPivots = 2 * rows;
    this.driver = new Driver(this.state);
    if (basisBytes !== undefined && rows <= EXPLICIT_ROWS) {
      this.explicit = new ExplicitSimplex(this.state, this.driver.answer, basisBytes);
    }
    this.setColBounds(program.colLower, program.colUpper);
    this.setRowBounds(program.rowLower, program.rowUpper);
    this.setCosts(program.cost);
  }

  setColBounds(lower: Float64Array, upper: Float64Array): void {
    this.setBounds(0, this.state.matrix.cols, lower, upper);
  }

  setRowBounds(lower: Float64Array, upper: Float64Array): void {
    this.setBounds(this.state.matrix.cols, this.state.matrix.rows, lower, upper);
  }

  setCosts(cost: Float64Array): void {
    this.beginChange();
    const { state } = this;
    const { cols, unit } = state.matrix;
    for (let j = 0; j < cols; j++) state.cost[j] = cost[j] * unit[j];
    state.measureCosts();
    this.explicit?.store.forgetPrices();
  }

  addRows(rows: readonly SparseRow[]): void {
    if (rows.length === 0) return;
    this.beginRowChange();
    appendRows(this.state, rows);
    this.suspectBounds ||= rows.some((row) => !(row.lower <= row.upper));
  }

  removeRows(positions: readonly number[]): void {
    if (positions.length === 0) return;
    this.beginRowChange();
    deleteRows(this.state, positions);
  }

  solve(limits?: LpLimits): LpResult {
    this.snapshotCurrent = false;
    const result =
      (this.suspectBounds ? this.examineBounds() : undefined) ??
      (this.paused ? undefined : this.explicit?.solve()) ??
      this.driver.solve(limits);
    this.paused = result.status === 'limit' && result.reason === 'paused';
    return result;
  }

  dispose(): void {
    this.snapshot = undefined;
    this.snapshotCurrent = false;
  }

  getBasis(into?: Uint8Array): Uint8Array {
    const { size, move, lower, upper, factor } = this.state;
    const basis = into?.length === size ? into : new Uint8Array(size);
    for (let j = 0; j < size; j++) {
      basis[j] = factor.position[j] >= 0 ? BASIC : nonbasicEntry(move[j], lower[j], upper[j]);
    }
    return basis;
  }

  setBasis(basis: Uint8Array): void {
    this.beginChange();
    const { size, move, weight, factor, matrix } = this.state;
    const { position } = factor;
    if (this.explicit) this.explicit.isBack = true;
    for (let j = 0; j < size; j++) {
      // A basis from before rows were added leaves their logicals basic.
      const basic = j < basis.length ? basis[j] === BASIC : j >= matrix.cols;
      move[j] = basis[j] === AT_UPPER ? DOWN : UP;
      if (basic === position[j] >= 0) continue;
      position[j] = basic ? 0 : -1;
      weight[j] = 1;
      factor.valid = false;
    }
  }

  tableauWeights(col: number): Float64Array | undefined {
    const { state } = this;
    const { rows, cols, unit } = state.matrix;
    if (!state.factor.valid) refactorize(state);
    if (state.factor.position[col] < 0) return undefined;
    computeInverseRow(state, col);
    const weights = new Float64Array(rows);
    for (let k = 0; k < inverseRow.count; k++) {
      const i = inverseRow.index[k];
      if (Math.abs(inverseRow.values[i]) <= DROP_TOLERANCE) continue;
      weights[i] = (-inverseRow.values[i] * unit[col]) / unit[cols + i];
    }
    return weights;
  }

  probe(col: number, lower: number, upper: number, limits: LpLimits): LpResult {
    const { state, driver } = this;
    driver.abandon();
    this.snapshot ??= new Snapshot(state);
    if (!this.snapshotCurrent) {
      if (state.factor.worn) refactorize(state);
      this.snapshot.take();
    }
    const oldLower = state.lower[col];
    const oldUpper = state.upper[col];
    state.lower[col] = lower / state.matrix.unit[col];
    state.upper[col] = upper / state.matrix.unit[col];
    this.suspectBounds ||= !(lower <= upper);
    const result = this.solve(limits);
    driver.abandon();
    state.lower[col] = oldLower;
    state.upper[col] = oldUpper;
    this.snapshot.restore();
    this.snapshotCurrent = true;
    return result;
  }

  private beginChange(): void {
    this.driver.abandon();
    this.snapshotCurrent = false;
  }

  private beginRowChange(): void {
    this.beginChange();
    if (this.fixedRows) refuseRowChange();
  }

  private setBounds(first: number, count: number, newLower: Float64Array, newUpper: Float64Array): void {
    this.beginChange();
    const { lower, upper } = this.state;
    const { unit } = this.state.matrix;
    let ordered = true;
    for (let k = 0; k < count; k++) {
      const j = first + k;
      const scale = 1 / unit[j];
      lower[j] = newLower[k] * scale;
      upper[j] = newUpper[k] * scale;
      if (!(newUpper[k] - newLower[k] >= 0)) ordered = false;
    }
    if (!ordered) this.suspectBounds = true;
  }

  /** The answer that the bounds alone give, if any. */
  private examineBounds(): LpResult | undefined {
    const { lower, upper, size, matrix } = this.state;
    for (let j = 0; j < size; j++) {
      if (upper[j] - lower[j] >= 0) continue;
      if (lower[j] > upper[j])
        return { status: 'infeasible', farkas: new Float64Array(matrix.rows), iterations: 0 };
      const owner = j < matrix.cols ? `column ${j}` : `row ${j - matrix.cols}`;
      return {
        status: 'failed',
        reason: `${owner} has the bounds ${lower[j]} and ${upper[j]}`,
        iterations: 0,
      };
    }
    this.suspectBounds = false;
    return undefined;
  }
}
