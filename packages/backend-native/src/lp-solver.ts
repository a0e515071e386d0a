import type { SparseMatrix } from '@benders-ts/core';
import type { LinearProgram, LpSession, LpSolver, SessionHints } from '@benders-ts/core/backend';
import { ScaledMatrix } from './matrix/scaled-matrix.js';
import { KnapsackSession } from './session/knapsack-session.js';
import { PresolvingSession } from './session/presolving-session.js';
import { SimplexSession } from './session/simplex-session.js';

/** With fewer rows, the pivots that presolve saves cost less than it does. */
const PRESOLVE_FROM_ROWS = 200;

/** The native LP solver. Sessions with fixed rows that are given one matrix object share its scaled copy. */
export function createLpSolver(): LpSolver {
  const copies = new WeakMap<SparseMatrix, ScaledMatrix>();
  return {
    open(program: LinearProgram, hints: SessionHints = {}): LpSession {
      const { matrix } = program;
      if (hints.once && matrix.rows >= PRESOLVE_FROM_ROWS) return new PresolvingSession(program);
      if (!hints.fixedRows) return new SimplexSession(program);
      if (matrix.rows === 1) return new KnapsackSession(program);
      const shared = copies.get(matrix) ?? new ScaledMatrix(matrix);
      copies.set(matrix, shared);
      return new SimplexSession(program, shared);
    },
  };
}
