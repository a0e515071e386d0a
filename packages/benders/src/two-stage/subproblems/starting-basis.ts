import type { LpLimits } from '@benders-ts/core/backend';
import { BlockSolver } from '../../subproblems/block-solver.js';
import type { RoundRequest } from '../../subproblems/evaluator.js';
import type { Workspace } from '../../subproblems/workspace.js';
import type { ScenarioCursor } from './scenario-cursor.js';

/**
 * Spares each group a solve from nothing: its first scenario starts from the basis of scenario 0 at the
 * same point. That is found from nothing, so it is the same whichever group asks and wherever.
 */
export class StartingBasis {
  private request: RoundRequest | undefined;
  private solver: BlockSolver | undefined;
  private basis: Uint8Array | undefined;

  constructor(
    private readonly cursor: ScenarioCursor,
    private readonly workspace: Workspace,
  ) {}

  /** Moves the cursor. */
  find(request: RoundRequest, limits: LpLimits): Uint8Array | undefined | 'paused' {
    const { cursor } = this;
    cursor.moveTo(0);
    if (!this.request || !cursor.isSameQuestion(this.request, request)) {
      this.request = { ...request, point: request.point.slice() };
      this.solver?.dispose();
      this.solver = new BlockSolver(cursor.blockWithOwnMatrix(), this.workspace);
    }
    if (!this.solver) return this.basis;
    if (this.solver.solve(request, limits) === 'paused') return 'paused';
    this.basis = this.solver.basis();
    this.solver.dispose();
    this.solver = undefined;
    return this.basis;
  }
}
