import { columnName, InputError, type Problem } from '@benders-ts/core';
import { dot, findViolations, type IntegerProgram, type Limits, Pacer } from '@benders-ts/core/backend';
import type { Evaluator, GroupResult, RoundRequest } from '../subproblems/evaluator.js';
import { AnswerReader } from './answer-reader.js';
import type { Subproblem } from './subproblem.js';

/** The master tightens a cut in place, and ours are given out again and again. */
function copied(result: GroupResult): GroupResult {
  const cuts = result.cuts.map((cut) => ({ ...cut, index: cut.index.slice(), value: cut.value.slice() }));
  return { ...result, cuts };
}

/**
 * Puts the user's subproblems to the masters. At a point that is not feasible for the master, such as a
 * fractional one, all that is known of a subproblem is its bound; no such point can become an answer.
 */
export class UserEvaluator implements Evaluator {
  private readonly readers: AnswerReader[];
  private readonly answers = new Map<string, GroupResult[]>();

  constructor(
    private readonly problem: Problem,
    private readonly master: IntegerProgram,
    private readonly subproblems: readonly Subproblem[],
  ) {
    this.readers = subproblems.map(({ bound }, number) => new AnswerReader(problem, number, bound));
  }

  async evaluate({ groups, point, ray }: RoundRequest, limits: Limits): Promise<GroupResult[]> {
    const { master, readers } = this;
    const x = point.slice(0, master.cost.length);
    if (ray && dot(master.cost, x) < 0) {
      throw new InputError('with subproblems, the model must be bounded by itself: give its columns bounds');
    }
    const isWhole = x.every((value, j) => !master.integer[j] || Number.isInteger(value));
    if (ray || !isWhole || findViolations(master, x).length > 0) {
      const floors = Array.from(groups, (g) => readers[g].floor);
      return floors.map((floor) =>
        copied({ status: 'optimal', value: ray ? 0 : floor.lower, cuts: [floor] }),
      );
    }
    const known = this.answers.get(x.join()) ?? [];
    this.answers.set(x.join(), known);
    const pacer = new Pacer(limits);
    for (const g of groups) {
      if (pacer.due()) await pacer.rest();
      if (!pacer.stopReason())
        known[g] ??= readers[g].read(await this.subproblems[g].solve(this.named(x)), x);
    }
    return Array.from(groups, (g) => copied(known[g] ?? { status: 'stopped', value: NaN, cuts: [] }));
  }

  async close(): Promise<void> {
    this.answers.clear();
  }

  private named(x: Float64Array): Record<string, number> {
    const values: Record<string, number> = Object.create(null);
    for (const [col, value] of x.entries()) values[columnName(this.problem, col)] = value;
    return values;
  }
}
