import type { SparseMatrix } from '@benders-ts/core';
import { hasCrossedBounds, type LpLimits, MatrixBuilder } from '@benders-ts/core/backend';
import { BlockSolver, type BlockStatus } from '../../subproblems/block-solver.js';
import type { RoundRequest } from '../../subproblems/evaluator.js';
import type { Workspace } from '../../subproblems/workspace.js';
import { countScenarios, type ScenarioGroup } from '../recourse/recourse.js';
import type { ScenarioCursor } from './scenario-cursor.js';

/** Beyond this many bytes of bases for one recourse, each scenario starts from its neighbour's. */
const BASES_BYTES = 2 ** 28;

/** A copy that later changes to the matrix do not reach. */
export function withoutZeros({ rows, cols, start, index, value }: SparseMatrix): SparseMatrix {
  const builder = new MatrixBuilder();
  for (let j = 0; j < cols; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) builder.add(index[k], value[k]);
    builder.closeColumn();
  }
  return builder.build(rows);
}

/** Solves the LPs of a group's scenarios on one session, which is replaced only when the matrix changes. */
export class ScenarioSolver {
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
    private readonly cursor: ScenarioCursor,
    private readonly workspace: Workspace,
  ) {
    const { rows, cols } = cursor.block.program.matrix;
    this.block = new BlockSolver(cursor.block, workspace);
    this.basisLength = rows + cols;
    const keepsBases = group.count > 1 && countScenarios(group.recourse) * this.basisLength <= BASES_BYTES;
    this.bases = keepsBases ? new Uint8Array(group.count * this.basisLength) : undefined;
    this.solved = new Uint8Array(group.count);
  }

  /**
   * Solves the group's k-th scenario, and leaves the cursor on it. A scenario of probability 0 must be
   * feasible, as in the deterministic equivalent, and its cost does not count.
   */
  solve(k: number, request: RoundRequest, limits: LpLimits): BlockStatus {
    const { cursor } = this;
    cursor.moveTo(this.group.first + k);
    if (!this.paused) this.load(k);
    if (!this.solved[k] && hasCrossedBounds(cursor.model)) {
      const never = { index: new Int32Array(0), value: new Float64Array(0), lower: 1, upper: Infinity };
      this.block.feasibilityCuts = [never];
      return 'infeasible';
    }
    const status = this.block.solve(
      cursor.probability > 0 ? request : { ...request, costless: true },
      limits,
    );
    this.paused = status === 'paused';
    if (status !== 'optimal') return status;
    this.solved[k] = 1;
    if (this.bases) this.block.basis(this.basisOf(k));
    return status;
  }

  private basisOf(k: number): Uint8Array | undefined {
    return this.bases?.subarray(k * this.basisLength, (k + 1) * this.basisLength);
  }

  private load(k: number): void {
    const { cursor } = this;
    let basis = this.solved[k] ? this.basisOf(k) : undefined;
    if (cursor.hasRandomMatrix && cursor.matrixVariant !== this.matrixVariant) {
      basis ??= this.block.basis();
      const program = { ...cursor.block.program, matrix: withoutZeros(cursor.block.program.matrix) };
      this.block.dispose();
      this.block = new BlockSolver({ ...cursor.block, program }, this.workspace);
    }
    this.block.reload(cursor.costVariant !== this.costVariant, basis);
    this.costVariant = cursor.costVariant;
    this.matrixVariant = cursor.matrixVariant;
  }
}
