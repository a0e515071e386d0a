import type { LinearProgram, SparseRow } from '../problem.js';

/** When a solve must give up. */
export interface Limits {
  /** A time on the clock of `performance.now()`. */
  readonly deadline?: number;
  readonly signal?: AbortSignal;
}

/** Beyond `Limits`, these are offers: a solver that ignores them is slower, never wrong. */
export interface LpLimits extends Limits {
  /** The solve may end with reason `cutoff` once its duals prove that the optimum exceeds this. */
  readonly cutoff?: number;
  /** The solve may end with reason `iterations` after this many pivots. */
  readonly iterations?: number;
  /** A solver whose next `solve` goes on where this one stopped may end with `paused` at this time. */
  readonly pauseAt?: number;
}

/**
 * Signs. A row's dual is the change of the objective per unit of its active bound. As every program
 * minimises, a positive dual goes with the row's lower bound and a negative one with its upper
 * bound. The same holds for `reducedCosts = cost − matrixᵀ · rowDuals` and the column bounds.
 */
export interface LpOptimal {
  readonly status: 'optimal';
  readonly objective: number;
  readonly x: Float64Array;
  readonly rowDuals: Float64Array;
  readonly reducedCosts: Float64Array;
  /** Pivots made, if the solver counts them. */
  readonly iterations?: number;
}

export type LpResult =
  | LpOptimal
  /**
   * `farkas` is a ray of the duals, signed like them: the rows it weighs add up to a row that no
   * point within the column bounds meets. It may be all zeros if a lower bound exceeds its upper.
   */
  | { readonly status: 'infeasible'; readonly farkas: Float64Array; readonly iterations?: number }
  /** The program has a point, and from any point `ray` stays feasible and lowers the cost. */
  | { readonly status: 'unbounded'; readonly ray: Float64Array; readonly iterations?: number }
  | {
      readonly status: 'limit';
      readonly reason: 'time' | 'aborted' | 'cutoff' | 'iterations' | 'paused';
      /** The duals reached so far. Always given with `cutoff`, which they prove. */
      readonly rowDuals?: Float64Array;
      readonly iterations?: number;
    }
  | { readonly status: 'failed'; readonly reason: string; readonly iterations?: number };

/** The entries of a basis, which has one for each column and then one for each row's activity. */
export const BASIC = 0;
export const AT_LOWER = 1;
export const AT_UPPER = 2;
/** Nonbasic with no bound, at zero. */
export const AT_ZERO = 3;

/**
 * A linear program that lives across solves, so that a solver which can keep its basis does.
 *
 * A session never keeps or changes an array that it is given, except that it may keep reading the
 * matrix and added rows. The arrays that it returns are its own and last until the next call on it.
 */
export interface LpSession {
  /** Replaces the bounds of all columns. */
  setColBounds(lower: Float64Array, upper: Float64Array): void;
  /** Replaces the bounds of all rows, the added ones too. */
  setRowBounds(lower: Float64Array, upper: Float64Array): void;
  setCosts(cost: Float64Array): void;
  addRows(rows: readonly SparseRow[]): void;
  /** Removes the rows at these ascending positions. The rest keep their order. */
  removeRows(positions: readonly number[]): void;
  solve(limits?: LpLimits): LpResult;
  dispose(): void;

  /** The current basis, written to `into` if that has the right length, else to a new array. */
  getBasis?(into?: Uint8Array): Uint8Array;
  /** Starts the next solve from this basis, which is repaired if it is singular or miscounted. */
  setBasis?(basis: Uint8Array): void;
  /**
   * After an optimal solve: the weights on the rows that give the simplex tableau's row for a basic
   * column, or undefined if the column is not basic. Gomory cuts are built from them.
   */
  tableauWeights?(col: number): Float64Array | undefined;
  /**
   * After an optimal solve: solves with other bounds on one column, then returns to that solve's
   * bounds and basis. This is strong branching.
   */
  probe?(col: number, lower: number, upper: number, limits: LpLimits): LpResult;
}

export interface SessionHints {
  /** No row will be added or removed, so the solver may use an algorithm made for this matrix. */
  readonly fixedRows?: boolean;
  /** The program will be solved once, so presolve pays and no basis need survive. */
  readonly once?: boolean;
  /**
   * With `fixedRows`: only bounds will change, in a great many short solves that often start from a basis
   * in which an earlier one ended. The solver may spend this many bytes on keeping such bases' factors.
   */
  readonly basisBytes?: number;
}

export interface LpSolver {
  open(program: LinearProgram, hints?: SessionHints): LpSession;
}
