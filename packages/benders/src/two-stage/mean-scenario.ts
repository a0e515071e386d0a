import type { Change, Problem, TwoStageProblem } from '@benders-ts/core';
import { totalMass, totalProbability } from './probability.js';

function keyOf(change: Change): string {
  return `${change.target} ${'row' in change ? change.row : ''} ${'col' in change ? change.col : ''}`;
}

function coreValue(core: Problem, change: Change): number {
  if (change.target !== 'matrix') return core[change.target]['row' in change ? change.row : change.col];
  const { start, index, value } = core.matrix;
  const k = index.subarray(start[change.col], start[change.col + 1]).indexOf(change.row);
  return k < 0 ? 0 : value[start[change.col] + k];
}

/** The program with one scenario, in which every random number is at its mean. No scenario is listed. */
export function meanScenario(problem: TwoStageProblem): TwoStageProblem {
  const means = new Map<string, Change>();
  for (const outcomes of problem.factors) {
    const total = totalProbability(outcomes);
    const sums = new Map<string, { change: Change; sum: number; covered: number }>();
    for (const { probability, changes } of outcomes) {
      if (probability === 0) continue;
      for (const [key, change] of new Map(changes.map((each) => [keyOf(each), each]))) {
        const entry = sums.get(key) ?? { change, sum: 0, covered: 0 };
        entry.sum += probability * change.value;
        entry.covered += probability;
        sums.set(key, entry);
      }
    }
    // An outcome that leaves a number alone keeps what the earlier factors made of it.
    for (const [key, { change, sum, covered }] of sums) {
      const before = means.get(key)?.value ?? coreValue(problem.core, change);
      const rest = covered < total ? (total - covered) * before : 0;
      means.set(key, { ...change, value: (sum + rest) / total });
    }
  }
  return { ...problem, factors: [[{ probability: totalMass(problem), changes: [...means.values()] }]] };
}
