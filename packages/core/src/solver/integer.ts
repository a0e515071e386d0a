import type { IntegerProgram } from '../problem.js';
import type { Limits } from './lp.js';

/** `empty` is a proof. `unknown` is not, and is never read as `empty`. */
export type FeasibilityResult =
  | { readonly status: 'found'; readonly x: Float64Array; readonly nodes?: number }
  | { readonly status: 'empty'; readonly nodes?: number }
  | { readonly status: 'unknown'; readonly reason: string; readonly nodes?: number };

export interface IntegerProgress {
  /** The cost of the best point so far, or Infinity. */
  readonly objective: number;
  /** No point costs less than this. */
  readonly bound: number;
  readonly nodes: number;
}

export interface OptimizeOptions extends Limits {
  /** Stop when `objective − bound <= gap · |objective + offset|`. Default 0. */
  readonly gap?: number;
  /** Stop when `objective − bound <= absGap`. Default 1e-6. */
  readonly absGap?: number;
  /** The constant that the caller will add to the cost. Only the relative gap depends on it. */
  readonly offset?: number;
  /** A feasible point to start from. A solver may ignore it. */
  readonly start?: Float64Array;
  /** Called now and then, if the solver can. It may pass a new best point as `x`. */
  readonly onProgress?: (progress: IntegerProgress & { readonly x?: Float64Array }) => void;
}

export interface IntegerResult extends IntegerProgress {
  /** `optimal` is within the gap. `unbounded` means that there are integer points of ever lower cost. */
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'limit' | 'failed';
  /** The best point, with its integer columns whole. Always there when `optimal`. */
  readonly x?: Float64Array;
  /** Why the status is `limit` or `failed`. */
  readonly reason?: string;
}

/** Both answers are promises so that a long search can leave the event loop room to run. */
export interface IntegerSolver {
  /**
   * The bisection master's only question: is there a point? Any point will do, and the costs are
   * only a hint of where to look. Continuous columns are allowed.
   */
  findFeasible(program: IntegerProgram, limits?: Limits): Promise<FeasibilityResult>;
  optimize(program: IntegerProgram, options?: OptimizeOptions): Promise<IntegerResult>;
}
