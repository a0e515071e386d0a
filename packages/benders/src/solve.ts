import { isTwoStage, type Problem, type TwoStageProblem } from '@benders-ts/core';
import { Keeper } from './checkpoint/keeper.js';
import type { SolveOptions } from './options.js';
import { type Plan, planProblem } from './plan.js';
import type { Result } from './result.js';
import { conclude } from './run/conclude.js';
import { Run } from './run/run.js';
import { verdictOf } from './run/stop.js';
import { validateModel } from './run/validate-model.js';
import { validateOptions } from './run/validate-options.js';
import { planTwoStage } from './two-stage/plan-two-stage.js';

/** With rational data, a model whose relaxation has no finite optimum is unbounded if it has any point. */
async function carryOut(plan: Plan, run: Run): Promise<Pick<Result, 'status' | 'message'>> {
  const first = await verdictOf(plan.attempt);
  if (first.verdict !== 'no-finite-optimum') return { status: first.verdict, message: first.message };
  if (run.best) return { status: 'unbounded' };
  run.ignoreCosts();
  const { verdict, message } = await verdictOf(plan.attempt);
  if (run.best) return { status: 'unbounded' };
  return { status: verdict === 'no-finite-optimum' ? 'numerical-trouble' : verdict, message };
}

/**
 * Solves a model. Limits and numerical trouble end in a status, with the best point and bound so far.
 * Only a bad model or option rejects, with an `InputError`.
 */
export async function solve(model: Problem | TwoStageProblem, options: SolveOptions): Promise<Result> {
  validateOptions(options);
  const problem = validateModel(model);
  const run = new Run(problem, options);
  if (options.checkpoint) run.keeper = await Keeper.open(model, options.checkpoint, run);
  const plan = isTwoStage(model) ? planTwoStage(model, run) : planProblem(model, run);
  const shownCols = isTwoStage(model) ? model.firstStageCols : problem.cost.length;
  const { method, blocks } = plan;
  try {
    run.setupSeconds = run.seconds();
    run.emit({ type: 'start', method, masterColumns: Array.from(plan.masterCols), blocks });
    run.raiseBound(run.keeper?.resumed?.bound ?? -Infinity);
    const ending = await carryOut(plan, run).finally(() => run.keeper?.finish());
    return conclude(run, problem, shownCols, { ...ending, method, blocks });
  } finally {
    await plan.close?.();
  }
}
