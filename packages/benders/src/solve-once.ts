import { isTwoStage, type Problem, type TwoStageProblem } from '@benders-ts/core';
import { Keeper } from './checkpoint/keeper.js';
import type { SolveOptions } from './options.js';
import { type Plan, planProblem } from './plan.js';
import type { Result } from './result.js';
import { conclude } from './run/conclude.js';
import { Run } from './run/run.js';
import { type Verdict, verdictOf } from './run/stop.js';
import { planTwoStage } from './two-stage/plan-two-stage.js';
import { planUserSubproblems } from './user-subproblems/plan-user-subproblems.js';

interface Ending {
  readonly status: Exclude<Verdict, 'no-finite-optimum'>;
  readonly message?: string;
}

/** With rational data, a model whose relaxation has no finite optimum is unbounded if it has any point. */
async function carryOut(plan: Plan, run: Run): Promise<Ending> {
  const first = await verdictOf(plan.attempt);
  if (first.verdict !== 'no-finite-optimum') return { status: first.verdict, message: first.message };
  if (run.best) return { status: 'unbounded' };
  run.ignoreCosts();
  const { verdict, message } = await verdictOf(plan.attempt);
  if (run.best) return { status: 'unbounded' };
  return { status: verdict === 'no-finite-optimum' ? 'numerical-trouble' : verdict, message };
}

function planModel(model: Problem | TwoStageProblem, run: Run): Plan {
  if (isTwoStage(model)) return planTwoStage(model, run);
  const { subproblems } = run.options;
  return subproblems ? planUserSubproblems(model, subproblems, run) : planProblem(model, run);
}

/** One run, on a model and options that are known to be valid. */
export async function solveOnce(model: Problem | TwoStageProblem, options: SolveOptions): Promise<Result> {
  const problem = isTwoStage(model) ? model.core : model;
  const run = new Run(problem, options);
  if (options.checkpoint) run.keeper = await Keeper.open(model, options.checkpoint, run);
  let plan = planModel(model, run);
  const shownCols = isTwoStage(model) ? model.firstStageCols : problem.cost.length;
  run.setupSeconds = run.seconds();
  for (;;) {
    const { method, blocks, fallback } = plan;
    try {
      run.emit({ type: 'start', method, masterColumns: Array.from(plan.masterCols), blocks });
      run.raiseBound(run.keeper?.resumed?.bound ?? -Infinity);
      const { status, message } = await carryOut(plan, run).finally(() => run.keeper?.finish());
      if (status !== 'outdone') {
        const result = conclude(run, problem, shownCols, { status, message, method, blocks });
        if (result.status !== 'numerical-trouble' || !fallback) return result;
        run.warn(`decomposing ran into trouble (${result.message}), so the model is solved whole`);
        run.forgetBound();
      }
    } finally {
      await plan.close?.();
    }
    // Only a plan with a fallback has a rival.
    plan = fallback as Plan;
  }
}
