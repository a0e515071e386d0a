import type { SparseMatrix } from '@benders-ts/core';
import type { LinearProgram } from '@benders-ts/core/backend';

/**
 * Bounds that move with the master's point x. Rule r bounds column `col[r]` by
 * `constant[r] + slopes[:, r] · x`. Each comes from a row with one continuous column.
 */
export interface BoundRules {
  readonly col: Int32Array;
  readonly constant: Float64Array;
  readonly slopes: SparseMatrix;
}

/**
 * One subproblem: minimise `weight · (cost · y)` with `rowLower <= T x + W y <= rowUpper`, within the
 * columns' own bounds and the rules. It is plain data, so it can be sent to another thread.
 */
export interface Block {
  /** The subproblem at x = 0, without the rules. Its matrix is W. */
  readonly program: LinearProgram;
  readonly weight: number;
  /** The master columns that it depends on. Below, x is indexed by position in this list. */
  readonly linking: Int32Array;
  /** T transposed: column i holds the master's terms in row i. */
  readonly links: SparseMatrix;
  readonly lowerRules: BoundRules;
  readonly upperRules: BoundRules;
}

/** The least that the block can cost within its columns' own bounds, which may be −∞. */
export function leastCost({ program: { cost, colLower, colUpper }, weight }: Block): number {
  let least = 0;
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] !== 0) least += cost[j] * (cost[j] > 0 ? colLower[j] : colUpper[j]);
  }
  return weight * least;
}
