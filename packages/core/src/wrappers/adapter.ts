import type { IntegerProgram } from '../problem.js';
import type { Capabilities } from '../solver/backend.js';
import type { Limits } from '../solver/lp.js';

/** What a solver says of a program. The wrappers check it, and derive what is left out. */
export interface Claim {
  /**
   * `limit` is the deadline or the signal. `unknown` is anything unclear, "infeasible or unbounded" too,
   * and has the program asked again in another form. `refused` says that no other form will help.
   */
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'limit' | 'unknown' | 'refused';
  /** The best point. With `firstPoint`, any point may be called `optimal`. */
  readonly x?: Float64Array;
  /** Signed as in `LpResult`. */
  readonly rowDuals?: Float64Array;
  readonly farkas?: Float64Array;
  readonly ray?: Float64Array;
  /** No integer point costs less. An `optimal` claim without it is taken to have closed the gap. */
  readonly bound?: number;
  readonly nodes?: number;
  readonly iterations?: number;
  readonly reason?: string;
}

/** How to solve one program. This is plain data, so that it can travel to another thread. */
export interface SolveSettings {
  /** The time left, or Infinity. */
  readonly seconds: number;
  /** How many answers to this program were refused before. A solver may vary its options by it. */
  readonly attempt: number;
  /** As in `OptimizeOptions`. Only integer programs have these. */
  readonly gap?: number;
  readonly absGap?: number;
  readonly offset?: number;
  readonly start?: Float64Array;
  /** Any point will do. */
  readonly firstPoint?: boolean;
}

export interface SolveRequest extends Limits {
  readonly settings: SolveSettings;
  /** Takes the best point and the bound so far, for progress and in case the solve is cut short. */
  readonly report?: (claim: Claim) => void;
}

/** A solve that goes on elsewhere. */
export interface RunningSolve {
  /** Waits for the claim, but not beyond this time on the clock of `performance.now()`. */
  wait(until: number): Claim | undefined;
  cancel(): void;
}

/** All that `wrapSolver` needs to know of a solver. */
export interface SolverAdapter {
  readonly name: string;
  readonly license?: string;
  readonly capabilities: Capabilities;
  /**
   * Minimises. The program has a nonzero coefficient and no crossed bounds, and the bounds of its
   * integer columns are whole. A linear program has no integer column. What is thrown counts as `unknown`.
   */
  solve(program: IntegerProgram, request: SolveRequest): Claim | RunningSolve;
  /** Columns are shifted or split until all lie in [0, ∞), and their upper bounds become rows. */
  readonly nonNegativeColumns?: boolean;
  /**
   * The solver scales a program itself and can be given any integer program. Others get theirs scaled,
   * only once the relaxation has an optimum, and for a limited time if the tree may have no end.
   */
  readonly selfSufficient?: boolean;
  /**
   * The solver gets an integer program only if its coefficients, once scaled, span at most this ratio.
   * Any other is branched on by the wrappers, over checked linear programs. Give 0 if it solves only those.
   */
  readonly branchingRange?: number;
}
