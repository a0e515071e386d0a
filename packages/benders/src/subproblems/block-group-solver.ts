import type { LpLimits, SparseRow } from '@benders-ts/core/backend';
import { Affine } from '../cuts/affine.js';
import { CUT_VIOLATION } from '../tolerances.js';
import { BlockSolver } from './block-solver.js';
import type { BlockGroup, GroupResult, RoundRequest } from './evaluator.js';
import type { Workspace } from './workspace.js';

const NO_CUTS: readonly SparseRow[] = [];

/** Solves a group's blocks in turn and adds their optimality cuts up. */
export class BlockGroupSolver {
  private readonly solvers: BlockSolver[] = [];
  /** The master columns that any block depends on, and where each block's own are among them. */
  private readonly linking: Int32Array;
  private readonly positions: Int32Array[] = [];
  private readonly sum: Affine | undefined;

  constructor(
    { blocks }: BlockGroup,
    private readonly theta: number,
    private readonly workspace: Workspace,
  ) {
    for (const block of blocks) this.solvers.push(new BlockSolver(block, workspace, this.solvers.at(-1)));
    this.linking = blocks[0].linking;
    if (blocks.length === 1) return;
    const positionOf = new Map<number, number>();
    this.positions = blocks.map(({ linking }) =>
      linking.map((col) => positionOf.get(col) ?? positionOf.set(col, positionOf.size).size - 1),
    );
    this.linking = Int32Array.from(positionOf.keys());
    this.sum = new Affine(positionOf.size);
  }

  /** Undefined if a solve paused. Asked again, it skips the blocks that are done. */
  solve(request: RoundRequest, limits: LpLimits): GroupResult | undefined {
    let value = 0;
    for (const solver of this.solvers) {
      const status = solver.solve(request, limits);
      if (status === 'paused') return undefined;
      if (status !== 'optimal') {
        const cuts = status === 'infeasible' ? solver.feasibilityCuts : NO_CUTS;
        return { status, value: NaN, cuts, reason: solver.reason };
      }
      value += solver.block.weight * solver.value;
    }
    const violated = value - request.point[this.theta] > CUT_VIOLATION * Math.abs(value);
    const result: GroupResult = {
      status: 'optimal',
      value,
      cuts: violated ? [this.optimalityCut()] : NO_CUTS,
    };
    return request.detail ? { ...result, ...this.detail() } : result;
  }

  dispose(): void {
    for (const solver of this.solvers) solver.dispose();
  }

  private optimalityCut(): SparseRow {
    const { solvers, sum, linking, theta } = this;
    if (!sum) return this.workspace.writer.write(solvers[0].cut, linking, solvers[0].block.weight, theta);
    sum.clear();
    solvers.forEach((solver, b) => {
      sum.add(solver.cut, this.positions[b], solver.block.weight);
    });
    return this.workspace.writer.write(sum, linking, 1, theta);
  }

  private detail(): Pick<GroupResult, 'solutions' | 'duals'> {
    const solutions: Float64Array[] = [];
    const duals: Float64Array[] = [];
    for (const { solution, block } of this.solvers) {
      if (!solution) continue;
      solutions.push(solution.x);
      duals.push(solution.rowDuals.map((dual) => block.weight * dual));
    }
    return { solutions, duals };
  }
}
