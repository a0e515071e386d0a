import { hasCrossedBounds, type LpLimits } from '@benders-ts/core/backend';
import { EMPTY_CUT } from '../../cuts/binary-cuts.js';
import { BlockSolver, type BlockStatus } from '../../subproblems/block-solver.js';
import type { RoundRequest } from '../../subproblems/evaluator.js';
import { countScenarios, type ScenarioGroup } from '../recourse/recourse.js';
import type { RecourseWorkspace } from './recourse-workspace.js';

/** Beyond this many bytes of bases for one recourse, each scenario starts from its neighbour's. */
const BASES_BYTES = 2 ** 28;
/** What the solver may spend on keeping those bases' factors. */
const FACTORS_BYTES = 2 ** 27;

/** Solves the LPs of a group's scenarios on one session, which is replaced only when the matrix changes. */
export class ScenarioRelaxations {
  /** Holds the answer for the scenario last solved. */
  block: BlockSolver;
  private costVariant = -1;
  private matrixVariant = -1;
  private paused = false;
  /** Each scenario's last optimal basis, and whether it has had one. */
  private readonly bases: Uint8Array | undefined;
  private readonly solved: Uint8Array;
  private readonly basisLength: number;

  constructor(
    private readonly group: ScenarioGroup,
    private readonly workspace: RecourseWorkspace,
  ) {
    const { block } = workspace.cursor;
    this.block = new BlockSolver(block, workspace.blocks);
    this.basisLength = block.program.matrix.rows + block.program.matrix.cols;
    const keepsBases = group.count > 1 && countScenarios(group.recourse) * this.basisLength <= BASES_BYTES;
    this.bases = keepsBases ? new Uint8Array(group.count * this.basisLength) : undefined;
    const share = keepsBases ? group.count / countScenarios(group.recourse) : 0;
    if (workspace.cursor.changesOnlyBounds) this.block.basisBytes = share * FACTORS_BYTES;
    this.solved = new Uint8Array(group.count);
  }

  /**
   * Solves the group's k-th scenario, and leaves the cursor on it. A scenario of probability 0 must be
   * feasible, as in the deterministic equivalent, and its cost does not count.
   */
  solve(k: number, request: RoundRequest, limits: LpLimits): BlockStatus {
    const { cursor, startingBasis } = this.workspace;
    const isFirst = this.costVariant < 0;
    const basis = isFirst
      ? startingBasis.find(request, limits)
      : this.solved[k]
        ? this.basisOf(k)
        : undefined;
    if (basis === 'paused') return basis;
    cursor.moveTo(this.group.first + k);
    if (!this.paused) this.load(basis);
    if (!this.solved[k] && hasCrossedBounds(cursor.model)) {
      this.block.feasibilityCuts = [{ ...EMPTY_CUT, lower: 1 }];
      return 'infeasible';
    }
    const status = this.block.solve(
      cursor.probability > 0 ? request : { ...request, costless: true },
      limits,
    );
    this.paused = status === 'paused';
    if (status !== 'optimal' || request.ray) return status;
    this.solved[k] = 1;
    if (this.bases) this.block.basis(this.basisOf(k));
    return status;
  }

  private basisOf(k: number): Uint8Array | undefined {
    return this.bases?.subarray(k * this.basisLength, (k + 1) * this.basisLength);
  }

  private load(ownBasis: Uint8Array | undefined): void {
    const { cursor, blocks } = this.workspace;
    let basis = ownBasis;
    if (cursor.hasRandomMatrix && cursor.matrixVariant !== this.matrixVariant) {
      basis ??= this.block.basis();
      this.block.dispose();
      this.block = new BlockSolver(cursor.blockWithOwnMatrix(), blocks);
    }
    this.block.reload(cursor.costVariant !== this.costVariant, basis);
    this.costVariant = cursor.costVariant;
    this.matrixVariant = cursor.matrixVariant;
  }
}
