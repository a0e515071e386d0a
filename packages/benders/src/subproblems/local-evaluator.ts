import type { Backend } from '@benders-ts/core';
import { type Limits, Pacer } from '@benders-ts/core/backend';
import type { Recourse } from '../two-stage/recourse/recourse.js';
import { RecourseWorkspace } from '../two-stage/subproblems/recourse-workspace.js';
import { ScenarioGroupSolver } from '../two-stage/subproblems/scenario-group-solver.js';
import { BlockGroupSolver } from './block-group-solver.js';
import type { Evaluator, GroupResult, RoundRequest, Workload } from './evaluator.js';
import { Workspace } from './workspace.js';

type GroupSolver = BlockGroupSolver | ScenarioGroupSolver;

const STOPPED: GroupResult = { status: 'stopped', value: NaN, cuts: [] };

/** Solves subproblems in this thread. A group is set up when it is first asked for, and need not be there before. */
export function createLocalEvaluator(
  workload: Workload,
  backend: Pick<Backend, 'lp' | 'integer'>,
): Evaluator {
  const workspace = new Workspace(backend.lp, workload.repriceIdleRows);
  const solvers: (GroupSolver | undefined)[] = new Array(workload.groups.length).fill(undefined);
  const byRecourse = new Map<Recourse, RecourseWorkspace>();

  function open(g: number): GroupSolver {
    const group = workload.groups[g];
    const theta = workload.masterCols + g;
    if ('blocks' in group) return new BlockGroupSolver(group, theta, workspace);
    const shared =
      byRecourse.get(group.recourse) ?? new RecourseWorkspace(group.recourse, workspace, backend.integer);
    byRecourse.set(group.recourse, shared);
    return new ScenarioGroupSolver(group, theta, shared);
  }

  async function evaluate(request: RoundRequest, limits: Limits): Promise<GroupResult[]> {
    const pacer = new Pacer(limits);
    const results: GroupResult[] = [];
    let slice = pacer.slice();
    while (results.length < request.groups.length) {
      const g = request.groups[results.length];
      let result: GroupResult | undefined = STOPPED;
      if (!pacer.stopReason()) {
        solvers[g] ??= open(g);
        const solver = solvers[g];
        result =
          solver instanceof BlockGroupSolver
            ? solver.solve(request, slice)
            : await solver.solve(request, pacer);
      }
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
