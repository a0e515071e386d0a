import { InputError, type Problem } from '@benders-ts/core';
import { hasCrossedBounds, toMinimization } from '@benders-ts/core/backend';
import { corePoint } from '../decompose/core-point.js';
import { completeMaster, type Split } from '../decompose/split.js';
import { decomposedPlan, type Plan } from '../plan.js';
import type { Run } from '../run/run.js';
import { startingPoint } from '../run/starting-point.js';
import type { Subproblem } from './subproblem.js';
import { UserEvaluator } from './user-evaluator.js';

/** Logic-based Benders: the whole problem is the master, and each of the user's subproblems has a θ. */
export function planUserSubproblems(problem: Problem, subproblems: readonly Subproblem[], run: Run): Plan {
  const { method = 'auto', decomposition } = run.options;
  if (!Array.isArray(subproblems) || subproblems.some((each) => typeof each?.solve !== 'function')) {
    throw new InputError('subproblems must be an array of objects, each with a bound and a solve function');
  }
  if (method === 'whole' || method === 'textbook') {
    throw new InputError(
      `the method ${method} cannot use subproblems: choose auto, tree, iterative or bisection`,
    );
  }
  if (decomposition)
    throw new InputError('with subproblems the whole model is the master, so it takes no decomposition');
  const master = toMinimization(problem);
  const split: Split = {
    master,
    masterCols: Int32Array.from(master.cost.keys()),
    workload: {
      masterCols: master.cost.length,
      groups: subproblems.map(() => ({ blocks: [] })),
      repriceIdleRows: false,
    },
    core: corePoint(master, []),
    complete: (x, results) => completeMaster(master, x, results),
  };
  const evaluator = new UserEvaluator(problem, master, subproblems);
  const plan = decomposedPlan(method, split, subproblems.length, run, startingPoint(problem, run), evaluator);
  return hasCrossedBounds(master) ? { ...plan, attempt: async () => 'infeasible' } : plan;
}
