import type { IntegerProgram, IntegerSolver, Limits } from '@benders-ts/core/backend';
import type { GroupResult } from '../../subproblems/evaluator.js';
import type { ScenarioCheck } from './scenario-check.js';
import { withoutZeros } from './scenario-solver.js';

/** The scenario's optimum lies between `bound` and `cost`, which checked decisions reach. */
export type IntegerAnswer =
  | { readonly status: 'optimal'; readonly cost: number; readonly bound: number }
  | { readonly status: Exclude<GroupResult['status'], 'optimal'>; readonly reason?: string };

export interface IntegerQuestion extends Limits {
  readonly absGap: number;
  readonly costless: boolean;
}

/** Solves the scenario that `model` holds, at the first stage that `check` holds, and leaves its decisions there. */
export async function solveIntegerScenario(
  model: IntegerProgram,
  firstStageCols: number,
  check: ScenarioCheck,
  solver: IntegerSolver,
  { costless, ...options }: IntegerQuestion,
): Promise<IntegerAnswer> {
  const fixed = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, j) => (j < firstStageCols ? check.point[j] : bound));
  const program = {
    ...model,
    cost: costless ? new Float64Array(model.cost.length) : model.cost,
    colLower: fixed(model.colLower),
    colUpper: fixed(model.colUpper),
    matrix: withoutZeros(model.matrix),
  };
  const { status, x, bound, reason } = await solver.optimize(program, options);
  if (status === 'limit') return { status: 'stopped' };
  if (status !== 'optimal') return { status, reason };
  const cost = x ? check.costOf(x.subarray(firstStageCols)) : NaN;
  if (Number.isNaN(cost))
    return { status: 'failed', reason: 'its solution failed the check against the model' };
  return costless ? { status, cost: 0, bound: 0 } : { status, cost, bound: Math.min(bound, cost) };
}
