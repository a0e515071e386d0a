import { type Limits, type LpSolver, Pacer } from '@benders-ts/core/backend';
import { BlockGroupSolver } from './block-group-solver.js';
import type { Evaluator, GroupResult, RoundRequest, Workload } from './evaluator.js';
import { Workspace } from './workspace.js';

const STOPPED: GroupResult = { status: 'stopped', value: NaN, cuts: [] };

/** Solves subproblems in this thread. A group is set up when it is first asked for. */
export function createLocalEvaluator(workload: Workload, lp: LpSolver): Evaluator {
  const workspace = new Workspace(lp, workload.repriceIdleRows);
  const solvers: (BlockGroupSolver | undefined)[] = new Array(workload.groups.length).fill(undefined);

  async function evaluate(request: RoundRequest, limits: Limits): Promise<GroupResult[]> {
    const pacer = new Pacer(limits);
    const results: GroupResult[] = [];
    let slice = pacer.slice();
    while (results.length < request.groups.length) {
      const g = request.groups[results.length];
      solvers[g] ??= new BlockGroupSolver(workload.groups[g], workload.masterCols + g, workspace);
      const result = pacer.stopReason() ? STOPPED : solvers[g].solve(request, slice);
      if (result) results.push(result);
      if (!result || pacer.due()) {
        await pacer.rest();
        slice = pacer.slice();
      }
    }
    return results;
  }

  async function close(): Promise<void> {
    for (const solver of solvers) solver?.dispose();
  }

  return { evaluate, close };
}
