import type { LinearProgram, LpLimits, LpResult, LpSession } from '@benders-ts/core/backend';
import { refuseRowChange } from './row-changes.js';
import { SimplexSession } from './simplex-session.js';

/**
 * A session whose matrix has an algorithm of its own. That algorithm need only handle the usual cases:
 * whatever it declines goes to the general simplex.
 */
export abstract class StructuredSession implements LpSession {
  /** The current program. `lower` and `upper` hold its columns' bounds and then its rows'. */
  protected readonly program: LinearProgram;
  protected readonly lower: Float64Array;
  protected readonly upper: Float64Array;
  /** Whether the last solve paused, and nothing has changed since. */
  protected resuming = false;
  private simplex: LpSession | undefined;
  private declined = false;

  constructor({ matrix, cost, colLower, colUpper, rowLower, rowUpper }: LinearProgram) {
    const { rows, cols } = matrix;
    this.lower = new Float64Array(cols + rows);
    this.upper = new Float64Array(cols + rows);
    this.program = {
      matrix,
      cost: cost.slice(),
      colLower: this.lower.subarray(0, cols),
      colUpper: this.upper.subarray(0, cols),
      rowLower: this.lower.subarray(cols),
      rowUpper: this.upper.subarray(cols),
    };
    this.setColBounds(colLower, colUpper);
    this.setRowBounds(rowLower, rowUpper);
  }

  setColBounds(lower: Float64Array, upper: Float64Array): void {
    this.program.colLower.set(lower);
    this.program.colUpper.set(upper);
    this.resuming = false;
  }

  setRowBounds(lower: Float64Array, upper: Float64Array): void {
    this.program.rowLower.set(lower);
    this.program.rowUpper.set(upper);
    this.resuming = false;
  }

  setCosts(cost: Float64Array): void {
    this.program.cost.set(cost);
    this.resuming = false;
  }

  addRows(): void {
    refuseRowChange();
  }

  removeRows(): void {
    refuseRowChange();
  }

  solve(limits?: LpLimits): LpResult {
    if (limits?.signal?.aborted) return { status: 'limit', reason: 'aborted' };
    const inSimplex = this.resuming && this.declined;
    let result = inSimplex ? undefined : this.solveByStructure(limits);
    this.declined = result === undefined;
    result ??= (inSimplex && this.simplex ? this.simplex : this.updatedSimplex()).solve(limits);
    this.resuming = result.status === 'limit' && result.reason === 'paused';
    return result;
  }

  dispose(): void {
    this.simplex = undefined;
  }

  protected abstract solveByStructure(limits: LpLimits | undefined): LpResult | undefined;

  private updatedSimplex(): LpSession {
    const { program } = this;
    this.simplex ??= new SimplexSession(program);
    this.simplex.setColBounds(program.colLower, program.colUpper);
    this.simplex.setRowBounds(program.rowLower, program.rowUpper);
    this.simplex.setCosts(program.cost);
    return this.simplex;
  }
}
