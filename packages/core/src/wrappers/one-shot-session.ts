import type { LinearProgram, SparseRow } from '../problem.js';
import type { LpLimits, LpResult, LpSession } from '../solver/lp.js';
import { Pacer } from '../solver/pacer.js';
import { fromRows, rowsOf } from '../sparse.js';
import type { Claim, RunningSolve, SolverAdapter } from './adapter.js';
import { ask } from './ask.js';
import { certify, type Inquiry, type Question } from './certify.js';

/**
 * A session over a solver that keeps nothing: it holds the program, and each solve starts afresh and
 * ends in a checked certificate. A solver that can re-solve extends it, and calls `solve` when in doubt.
 */
export class OneShotSession implements LpSession {
  readonly #adapter: SolverAdapter;
  #program: LinearProgram;
  #paused: { inquiry: Inquiry<LpResult>; running: RunningSolve } | undefined;

  constructor(adapter: SolverAdapter, program: LinearProgram) {
    this.#adapter = adapter;
    this.#program = {
      matrix: program.matrix,
      cost: program.cost.slice(),
      colLower: program.colLower.slice(),
      colUpper: program.colUpper.slice(),
      rowLower: program.rowLower.slice(),
      rowUpper: program.rowUpper.slice(),
    };
  }

  /** The program as it now stands. A change replaces it and leaves its arrays alone. */
  protected get program(): LinearProgram {
    return this.#program;
  }

  setColBounds(lower: Float64Array, upper: Float64Array): void {
    this.#change({ colLower: lower.slice(), colUpper: upper.slice() });
  }

  setRowBounds(lower: Float64Array, upper: Float64Array): void {
    this.#change({ rowLower: lower.slice(), rowUpper: upper.slice() });
  }

  setCosts(cost: Float64Array): void {
    this.#change({ cost: cost.slice() });
  }

  addRows(rows: readonly SparseRow[]): void {
    this.#change(fromRows([...rowsOf(this.#program), ...rows], this.#program.matrix.cols));
  }

  removeRows(positions: readonly number[]): void {
    const removed = new Set(positions);
    const kept = rowsOf(this.#program).filter((_, i) => !removed.has(i));
    this.#change(fromRows(kept, this.#program.matrix.cols));
  }

  solve(limits: LpLimits = {}): LpResult {
    const inquiry = this.#paused?.inquiry ?? certify(this.#program);
    let running = this.#paused?.running;
    this.#paused = undefined;
    let claim: Claim | undefined;
    for (;;) {
      if (!running) {
        const step = claim ? inquiry.next(claim) : inquiry.next();
        if (step.done) return this.#named(step.value);
        running = this.#ask(step.value, limits);
      }
      const pacer = new Pacer(limits);
      claim = running.wait(pacer.stopReason() ? 0 : Math.min(limits.pauseAt ?? Infinity, pacer.deadline));
      if (!claim && !pacer.stopReason()) {
        this.#paused = { inquiry, running };
        return { status: 'limit', reason: 'paused' };
      }
      if (!claim || claim.status === 'limit') {
        running.cancel();
        return { status: 'limit', reason: pacer.stopReason() ?? 'time' };
      }
      running = undefined;
    }
  }

  dispose(): void {
    this.#abandon();
  }

  #ask({ program, attempt }: Question, { deadline, signal, pauseAt }: LpLimits): RunningSolve {
    const integer = new Uint8Array(program.matrix.cols);
    // A signal can fire only while the caller rests, so one who will not pause needs no other thread.
    const audible = pauseAt !== undefined || signal?.aborted;
    return ask(
      this.#adapter,
      { ...program, integer },
      { attempt },
      { deadline, signal: audible ? signal : undefined },
    );
  }

  #named(result: LpResult): LpResult {
    return result.status === 'failed'
      ? { ...result, reason: `${this.#adapter.name}: ${result.reason}` }
      : result;
  }

  #change(change: Partial<LinearProgram>): void {
    this.#abandon();
    this.#program = { ...this.#program, ...change };
  }

  #abandon(): void {
    this.#paused?.running.cancel();
    this.#paused = undefined;
  }
}
