import type { SparseMatrix } from '@benders-ts/core';
import type { LinearProgram, LpSession, LpSolver, SessionHints } from '@benders-ts/core/backend';
import { ScaledMatrix } from './matrix/scaled-matrix.js';
import { findNetwork, type Network } from './network/network.js';
import { KnapsackSession } from './session/knapsack-session.js';
import { NetworkSession } from './session/network-session.js';
import { PresolvingSession } from './session/presolving-session.js';
import { SimplexSession } from './session/simplex-session.js';

/** With fewer rows, the pivots that presolve saves cost less than it does. */
const PRESOLVE_FROM_ROWS = 200;

/** The native LP solver. Sessions with fixed rows that are given one matrix object share what is derived from it. */
export function createLpSolver(): LpSolver {
  const derived = new WeakMap<SparseMatrix, Network | ScaledMatrix>();
  return {
    open(program: LinearProgram, hints: SessionHints = {}): LpSession {
      const { matrix } = program;
      if (hints.once && matrix.rows >= PRESOLVE_FROM_ROWS) return new PresolvingSession(program);
      if (!hints.fixedRows) return new SimplexSession(program);
      if (matrix.rows === 1) return new KnapsackSession(program);
      const shared = derived.get(matrix) ?? findNetwork(matrix) ?? new ScaledMatrix(matrix);
      derived.set(matrix, shared);
      return shared instanceof ScaledMatrix
        ? new SimplexSession(program, shared, hints.basisBytes)
        : new NetworkSession(program, shared);
    },
  };
}
