import type { IntegerProgram } from '@benders-ts/core/backend';
import type { Block } from '../../decompose/block.js';

/**
 * The outcomes of one factor. Outcome o writes `value[k]` at `position[k]` of the array numbered
 * `array[k]` by `numbersOf`, for `start[o] <= k < start[o + 1]`.
 */
export interface Factor {
  readonly probability: Float64Array;
  readonly start: Int32Array;
  readonly array: Uint8Array;
  readonly position: Int32Array;
  readonly value: Float64Array;
}

/**
 * A second stage, or an independent part of one, with all its scenarios as differences. It is plain
 * data. Scenarios are numbered like the digits of a number, the last factor moving fastest.
 */
export interface Recourse {
  /**
   * The rows as the model has them, over the first-stage columns and then the part's own. Answers are
   * checked against it. The first stage has no cost here, and no bounds.
   */
  readonly model: IntegerProgram;
  readonly firstStageCols: number;
  /** The same as a subproblem. */
  readonly block: Block;
  readonly factors: readonly Factor[];
  /** Multiplies every probability: the total of the factors that leave this part alone. */
  readonly weight: number;
}

/** Scenarios that share one θ: `count` of them from number `first` on. */
export interface ScenarioGroup {
  readonly recourse: Recourse;
  readonly first: number;
  readonly count: number;
}

/** The positions in `numbersOf`. The model's and the block's have the names of a change's targets. */
export const IN_MODEL = { cost: 0, colLower: 1, colUpper: 2, rowLower: 3, rowUpper: 4, matrix: 5 } as const;
export const IN_BLOCK = { cost: 6, colLower: 7, colUpper: 8, rowLower: 9, rowUpper: 10, matrix: 11 } as const;
export const IN_LINKS = 12;
export const IN_RULES = {
  lowerRules: { constant: 13, slopes: 14 },
  upperRules: { constant: 15, slopes: 16 },
} as const;

/** Every array that a scenario can change. */
export function numbersOf({ model, block }: Pick<Recourse, 'model' | 'block'>): Float64Array[] {
  return [
    ...[model, block.program].flatMap((program) => [
      program.cost,
      program.colLower,
      program.colUpper,
      program.rowLower,
      program.rowUpper,
      program.matrix.value,
    ]),
    block.links.value,
    ...[block.lowerRules, block.upperRules].flatMap((rules) => [rules.constant, rules.slopes.value]),
  ];
}

export function countScenarios({ factors }: Recourse): number {
  return factors.reduce((count, factor) => count * factor.probability.length, 1);
}
