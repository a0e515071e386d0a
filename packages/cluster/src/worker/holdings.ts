import {
  createLocalEvaluator,
  divideRound,
  type Evaluator,
  type GroupResult,
  gatherRound,
  type Workload,
} from '@benders-ts/benders/evaluator';
import type { Backend } from '@benders-ts/core';
import type { Limits } from '@benders-ts/core/backend';
import type { SentRequest } from '../protocol/messages.js';

/** The groups that a worker holds for one run, with their bases. Each parcel of them has its own evaluator. */
export class Holdings {
  private readonly holders: Evaluator[] = [];
  private core: Float64Array | undefined;
  /** The master's columns, each group's θ included. */
  private width = 0;

  constructor(private readonly backend: Backend) {}

  /** Takes in the parcel, if any, and solves. Undefined if something that it needs has never arrived. */
  async solve(
    sent: SentRequest,
    parcel: Workload | undefined,
    limits: Limits,
  ): Promise<GroupResult[] | undefined> {
    if (parcel) this.width = parcel.masterCols + parcel.groups.length;
    if (this.width === 0) return undefined;
    if (sent.point.length !== this.width || sent.point.includes(NaN)) {
      throw new Error('bad request: its point does not fit the workload');
    }
    if (parcel) await this.add(parcel);
    this.core = sent.core ?? this.core;
    if (!this.core || sent.groups.some((group) => !this.holders[group])) return undefined;
    const parts = divideRound({ ...sent, core: this.core }, this.holders);
    const answers: GroupResult[][] = [];
    for (const { owner, request } of parts) answers.push(await owner.evaluate(request, limits));
    return gatherRound(parts, answers);
  }

  async close(): Promise<void> {
    for (const evaluator of new Set(this.holders)) await evaluator?.close();
  }

  private async add(parcel: Workload): Promise<void> {
    const evaluator = createLocalEvaluator(parcel, this.backend);
    const replaced = new Set(this.holders);
    parcel.groups.forEach((_, group) => {
      this.holders[group] = evaluator;
    });
    for (const holder of this.holders) replaced.delete(holder);
    for (const unused of replaced) await unused?.close();
  }
}
