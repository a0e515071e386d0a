import type { SparseMatrix } from '@benders-ts/core';
import type { LinearProgram, LpSession, LpSolver, SessionHints } from '@benders-ts/core/backend';
import { ScaledMatrix } from './matrix/scaled-matrix.js';
import { SimplexSession } from './session/simplex-session.js';

/** The native LP solver. Sessions with fixed rows that are given one matrix object share its scaled copy. */
export function createLpSolver(): LpSolver {
  const copies = new WeakMap<SparseMatrix, ScaledMatrix>();
  return {
    open(program: LinearProgram, hints: SessionHints = {}): LpSession {
      if (!hints.fixedRows) return new SimplexSession(program, new ScaledMatrix(program.matrix), false);
      const matrix = copies.get(program.matrix) ?? new ScaledMatrix(program.matrix);
      copies.set(program.matrix, matrix);
      return new SimplexSession(program, matrix, true);
    },
  };
}
