import type { Problem } from '../problem.js';

/** One number of the core that an outcome replaces. Rows and columns are the core's. */
export type Change =
  | { readonly target: 'cost' | 'colLower' | 'colUpper'; readonly col: number; readonly value: number }
  | { readonly target: 'rowLower' | 'rowUpper'; readonly row: number; readonly value: number }
  | { readonly target: 'matrix'; readonly row: number; readonly col: number; readonly value: number };

export interface Outcome {
  readonly name?: string;
  readonly probability: number;
  /** Only second-stage rows, and the costs and bounds of second-stage columns, may change. */
  readonly changes: readonly Change[];
}

/**
 * A two-stage stochastic program, its scenarios kept as differences from one core.
 *
 * The factors are independent. A scenario takes one outcome of each, and its probability is their
 * product, so a plain list of scenarios is a single factor. Scenarios are numbered like the digits
 * of a number: the last factor moves fastest.
 */
export interface TwoStageProblem {
  /** First-stage columns and rows come first. First-stage rows hold first-stage columns only. */
  readonly core: Problem;
  readonly firstStageCols: number;
  readonly firstStageRows: number;
  readonly factors: readonly (readonly Outcome[])[];
}

export function isTwoStage(model: Problem | TwoStageProblem): model is TwoStageProblem {
  return 'factors' in model;
}

/** The number of scenarios, which is inexact above 2^53. */
export function scenarioCount(problem: TwoStageProblem): number {
  return problem.factors.reduce((count, outcomes) => count * outcomes.length, 1);
}
