import {
  AT_LOWER,
  AT_UPPER,
  AT_ZERO,
  BASIC,
  type Claim,
  hasCrossedBounds,
  type LinearProgram,
  type LpLimits,
  type LpResult,
  OneShotSession,
  Pacer,
  type SolverAdapter,
  type SparseRow,
  verifyClaim,
} from '@benders-ts/core/backend';
import type { IndexSelection, Model } from 'highs';
import type { HighsSolver } from './load-solver.js';

/** Our basis entries in the order of HiGHS's codes: lower, basic, upper, zero, nonbasic. */
const BASIS_ENTRIES = [AT_LOWER, BASIC, AT_UPPER, AT_ZERO, AT_LOWER];

/** HiGHS sets up afresh after a pause, so it runs at least this long, and a tenth of its time so far. */
const MIN_SLICE_MS = 150;

/** A warm solve with this many pivots for each row and column is going round in circles. */
const PIVOTS_PER_LINE = 200;

interface Host {
  readonly solver: HighsSolver;
  replaceSolver(): void;
}

/** The positions at which a pair of bounds differs from the pair before, and the new bounds there. */
function changedBounds(
  [oldLower, oldUpper]: Float64Array[],
  [lower, upper]: Float64Array[],
): [IndexSelection, number[], number[]] | undefined {
  if (oldLower === lower && oldUpper === upper) return undefined;
  const indices: number[] = [];
  for (let k = 0; k < lower.length; k++) {
    if (lower[k] !== oldLower[k] || upper[k] !== oldUpper[k]) indices.push(k);
  }
  if (indices.length === 0) return undefined;
  return [{ kind: 'set', indices }, indices.map((k) => lower[k]), indices.map((k) => upper[k])];
}

/**
 * A program that lives inside HiGHS with its basis. An answer that does not pass the check is
 * sought again from scratch, by the session that this one extends.
 */
export class WarmSession extends OneShotSession {
  readonly #host: Host;
  /** The model, the instance that it lives in, and the program as that model has it. */
  #live: { model: Model; solver: HighsSolver; sent: LinearProgram } | undefined;
  #pausedMs = 0;
  /** The program whose solve from scratch is paused. */
  #solvingCold: LinearProgram | undefined;

  constructor(adapter: SolverAdapter, host: Host, program: LinearProgram) {
    super(adapter, program);
    this.#host = host;
  }

  override addRows(rows: readonly SparseRow[]): void {
    this.#editRows(
      () => super.addRows(rows),
      (model) => {
        for (const row of rows) model.addRow(row.lower, row.upper, { indices: row.index, values: row.value });
      },
    );
  }

  override removeRows(positions: readonly number[]): void {
    if (positions.length === 0) return;
    this.#editRows(
      () => super.removeRows(positions),
      (model) => model.deleteRows({ kind: 'set', indices: positions }),
    );
  }

  override solve(limits: LpLimits = {}): LpResult {
    const pacer = new Pacer(limits);
    const { program } = this;
    if (this.#solvingCold !== program && !pacer.stopReason() && !hasCrossedBounds(program)) {
      const began = performance.now();
      const slice = Math.max(MIN_SLICE_MS, this.#pausedMs / 10);
      const pauseAt = Math.max(limits.pauseAt ?? Infinity, began + slice);
      const claim = this.#withModel((model) => this.#run(model, Math.min(pauseAt, pacer.deadline)));
      if (claim?.status === 'limit') {
        this.#pausedMs += performance.now() - began;
        const reason = pacer.stopReason() ?? (pauseAt < pacer.deadline ? 'paused' : 'time');
        return { status: 'limit', reason, iterations: claim.iterations };
      }
      this.#pausedMs = 0;
      const result = claim && verifyClaim(program, claim);
      if (result) return result;
      this.#dropModel();
    }
    const result = super.solve(limits);
    this.#solvingCold = result.status === 'limit' && result.reason === 'paused' ? program : undefined;
    return result;
  }

  getBasis(into?: Uint8Array): Uint8Array {
    const { rows, cols } = this.program.matrix;
    const basis = into?.length === cols + rows ? into : new Uint8Array(cols + rows);
    basis.fill(AT_LOWER, 0, cols).fill(BASIC, cols);
    const own = this.#withModel((model) => (model.info.get('basis_validity') ? model.getBasis() : undefined));
    if (own) {
      for (let j = 0; j < cols; j++) basis[j] = BASIS_ENTRIES[own.colStatus[j]];
      for (let i = 0; i < rows; i++) basis[cols + i] = BASIS_ENTRIES[own.rowStatus[i]];
    }
    return basis;
  }

  setBasis(basis: Uint8Array): void {
    const { cols } = this.program.matrix;
    const codes = Int32Array.from(basis, (entry) => BASIS_ENTRIES.indexOf(entry));
    this.#withModel((model) =>
      model.setBasis({ colStatus: codes.subarray(0, cols), rowStatus: codes.subarray(cols) }),
    );
  }

  override dispose(): void {
    super.dispose();
    this.#dropModel();
  }

  #run(model: Model, until: number): Claim {
    const { rows, cols } = this.program.matrix;
    // The time limit counts all the runs of a model.
    model.zeroAllClocks();
    model.options.set({
      time_limit: Math.min(Math.max(1, until - performance.now()) / 1000, Number.MAX_SAFE_INTEGER),
      simplex_iteration_limit: Math.min(PIVOTS_PER_LINE * (rows + cols), 2 ** 31 - 1),
    });
    model.raw.run();
    return this.#host.solver.linearClaim(model);
  }

  #editRows(editProgram: () => void, editModel: (model: Model) => void): void {
    if (this.#live) this.#withModel(editModel);
    editProgram();
    if (this.#live) this.#live.sent = this.program;
  }

  /** Works on the model, brought up to date. If HiGHS refuses or crashes, the model is given up. */
  #withModel<Result>(work: (model: Model) => Result): Result | undefined {
    try {
      return work(this.#currentModel());
    } catch (error) {
      if (error instanceof Error && error.name === 'RuntimeError') {
        this.#host.replaceSolver();
        this.#live = undefined;
      } else this.#dropModel();
      return undefined;
    }
  }

  #currentModel(): Model {
    const { program } = this;
    const { solver } = this.#host;
    if (this.#live?.solver !== solver) {
      this.#live = { model: solver.createModel(program), solver, sent: program };
      this.#live.model.options.set('presolve', 'off');
    }
    const { model, sent } = this.#live;
    const cols = changedBounds([sent.colLower, sent.colUpper], [program.colLower, program.colUpper]);
    if (cols) model.changeColsBounds(...cols);
    const rows = changedBounds([sent.rowLower, sent.rowUpper], [program.rowLower, program.rowUpper]);
    if (rows) model.changeRowsBounds(...rows);
    if (sent.cost !== program.cost) {
      model.changeColsCost({ kind: 'range', from: 0, to: program.cost.length - 1 }, program.cost);
    }
    this.#live.sent = program;
    return model;
  }

  #dropModel(): void {
    if (this.#live?.solver === this.#host.solver) this.#live.model.dispose();
    this.#live = undefined;
  }
}
