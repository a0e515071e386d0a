import type { SparseMatrix } from '@benders-ts/core';
import { type IntegerProgram, MatrixBuilder } from '@benders-ts/core/backend';
import type { Block } from '../../decompose/block.js';
import type { RoundRequest } from '../../subproblems/evaluator.js';
import { type Factor, IN_BLOCK, numbersOf, type Recourse } from '../recourse/recourse.js';

/** A copy that later changes to the matrix do not reach. */
export function withoutZeros({ rows, cols, start, index, value }: SparseMatrix): SparseMatrix {
  const builder = new MatrixBuilder();
  for (let j = 0; j < cols; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) builder.add(index[k], value[k]);
    builder.closeColumn();
  }
  return builder.build(rows);
}

function longestOutcome({ start }: Factor): number {
  return start.reduce((most, end, o) => (o > 0 ? Math.max(most, end - start[o - 1]) : 0), 0);
}

/**
 * One copy of a recourse, rewritten in place to be any of its scenarios. Moving on rewrites only from
 * the first factor whose outcome differs, and what it then holds does not depend on where it has been.
 */
export class ScenarioCursor {
  readonly model: IntegerProgram;
  readonly block: Block;
  probability = 0;
  /** Equal for two scenarios with the same costs, and with the same second-stage matrix. */
  costVariant = 0;
  matrixVariant = 0;
  readonly hasRandomMatrix: boolean;

  private readonly numbers: Float64Array[];
  /** For each factor: the outcome in force or −1, and the numbers that it replaced. */
  private readonly outcome: Int32Array;
  private readonly replaced: Float64Array[];
  private readonly wanted: Int32Array;
  private readonly changesCosts: boolean[];
  private readonly changesMatrix: boolean[];

  constructor(readonly recourse: Recourse) {
    const { model, block, factors } = recourse;
    const copy = structuredClone({ model, block });
    this.model = copy.model;
    this.block = copy.block;
    this.numbers = numbersOf(copy);
    this.outcome = new Int32Array(factors.length).fill(-1);
    this.wanted = new Int32Array(factors.length);
    this.replaced = factors.map((factor) => new Float64Array(longestOutcome(factor)));
    this.changesCosts = factors.map(({ array }) => array.includes(IN_BLOCK.cost));
    this.changesMatrix = factors.map(({ array }) => array.includes(IN_BLOCK.matrix));
    this.hasRandomMatrix = this.changesMatrix.includes(true);
  }

  moveTo(scenario: number): void {
    const { outcome, wanted } = this;
    const { factors } = this.recourse;
    let first = factors.length;
    for (let f = factors.length - 1, rest = scenario; f >= 0; f--) {
      const count = factors[f].probability.length;
      wanted[f] = rest % count;
      rest = (rest - wanted[f]) / count;
      if (wanted[f] !== outcome[f]) first = f;
    }
    for (let f = factors.length - 1; f >= first; f--) if (outcome[f] >= 0) this.undo(f);
    for (let f = first; f < factors.length; f++) this.apply(f, wanted[f]);
    this.probability = this.recourse.weight;
    this.costVariant = 0;
    this.matrixVariant = 0;
    for (let f = 0; f < factors.length; f++) {
      const { probability } = factors[f];
      this.probability *= probability[outcome[f]];
      if (this.changesCosts[f]) this.costVariant = this.costVariant * probability.length + outcome[f];
      if (this.changesMatrix[f]) this.matrixVariant = this.matrixVariant * probability.length + outcome[f];
    }
  }

  /** A session may keep reading its matrix, so it must not be given one that the cursor rewrites. */
  blockWithOwnMatrix(): Block {
    const { block } = this;
    if (!this.hasRandomMatrix) return block;
    return { ...block, program: { ...block.program, matrix: withoutZeros(block.program.matrix) } };
  }

  /** Whether two requests give the scenarios the same LPs. */
  isSameQuestion(a: RoundRequest, b: RoundRequest): boolean {
    const isSameKind = a.ray === b.ray && a.costless === b.costless;
    return isSameKind && this.block.linking.every((col) => a.point[col] === b.point[col]);
  }

  private apply(f: number, outcome: number): void {
    const { start, array, position, value } = this.recourse.factors[f];
    const { numbers } = this;
    const replaced = this.replaced[f];
    const first = start[outcome];
    for (let k = first; k < start[outcome + 1]; k++) {
      const target = numbers[array[k]];
      replaced[k - first] = target[position[k]];
      target[position[k]] = value[k];
    }
    this.outcome[f] = outcome;
  }

  private undo(f: number): void {
    const { start, array, position } = this.recourse.factors[f];
    const { numbers } = this;
    const replaced = this.replaced[f];
    const first = start[this.outcome[f]];
    for (let k = start[this.outcome[f] + 1] - 1; k >= first; k--) {
      numbers[array[k]][position[k]] = replaced[k - first];
    }
  }
}
