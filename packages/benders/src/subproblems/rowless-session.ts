import { dot, type LinearProgram, type LpResult, type LpSession } from '@benders-ts/core/backend';

/** The part of a session that a block uses. */
export type BlockSession = Pick<
  LpSession,
  'setColBounds' | 'setRowBounds' | 'setCosts' | 'solve' | 'dispose' | 'getBasis' | 'setBasis'
>;

const NO_ROWS = new Float64Array(0);

/** A block whose rows all became bounds needs no solver: each column goes where its cost points. */
export class RowlessSession implements BlockSession {
  private readonly cost: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly x: Float64Array;

  constructor(program: LinearProgram) {
    this.cost = program.cost.slice();
    this.lower = program.colLower.slice();
    this.upper = program.colUpper.slice();
    this.x = new Float64Array(this.cost.length);
  }

  setColBounds(lower: Float64Array, upper: Float64Array): void {
    this.lower.set(lower);
    this.upper.set(upper);
  }

  setRowBounds(): void {}

  setCosts(cost: Float64Array): void {
    this.cost.set(cost);
  }

  solve(): LpResult {
    const { cost, lower, upper, x } = this;
    for (let j = 0; j < x.length; j++) {
      if (cost[j] === 0) x[j] = Math.min(Math.max(0, lower[j]), upper[j]);
      else x[j] = cost[j] > 0 ? lower[j] : upper[j];
    }
    const objective = dot(cost, x);
    if (objective > -Infinity)
      return { status: 'optimal', objective, x, rowDuals: NO_ROWS, reducedCosts: cost };
    return { status: 'unbounded', ray: x.map((value) => (Number.isFinite(value) ? 0 : Math.sign(value))) };
  }

  dispose(): void {}
}
