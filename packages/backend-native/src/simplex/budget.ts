import type { LpLimits } from '@benders-ts/core/backend';

export type StopReason = 'time' | 'aborted' | 'iterations' | 'paused' | 'cycling';

/** The clock is read about once for this many matrix entries that pivots may have gone through. */
const ENTRIES_PER_READING = 200_000;

/** No solve that makes progress needs this many pivots for each variable. */
const PIVOTS_PER_VARIABLE = 100;

/** Counts a solve's pivots, and says when it must stop. */
export class Budget {
  pivots = 0;
  cutoff = Infinity;
  private mostPivots = Infinity;
  private cyclingFrom = Infinity;
  private deadline = Infinity;
  private pauseAt = Infinity;
  private signal: AbortSignal | undefined;
  private interval = 1;
  private nextReading = 0;

  begin(limits: LpLimits | undefined, resuming: boolean, variables: number, entries: number): void {
    if (!resuming) this.pivots = 0;
    this.cutoff = limits?.cutoff ?? Infinity;
    this.mostPivots = limits?.iterations ?? Infinity;
    this.cyclingFrom = PIVOTS_PER_VARIABLE * (variables + 10);
    this.deadline = limits?.deadline ?? Infinity;
    this.pauseAt = limits?.pauseAt ?? Infinity;
    this.signal = limits?.signal;
    this.interval = Math.min(64, Math.ceil(ENTRIES_PER_READING / (variables + entries + 1)));
    this.nextReading = this.pivots + this.interval;
  }

  /** Whether the caller no longer wants an answer. */
  expired(): 'time' | 'aborted' | undefined {
    if (this.signal?.aborted) return 'aborted';
    return this.deadline < Infinity && performance.now() >= this.deadline ? 'time' : undefined;
  }

  /** Asked before each pivot. A pause comes only after some pivots, so that resuming makes progress. */
  stopReason(): StopReason | undefined {
    if (this.pivots >= this.mostPivots) return 'iterations';
    if (this.pivots < this.nextReading) return undefined;
    if (this.pivots >= this.cyclingFrom) return 'cycling';
    this.nextReading = this.pivots + this.interval;
    const paused = this.pauseAt < Infinity && performance.now() >= this.pauseAt;
    return this.expired() ?? (paused ? 'paused' : undefined);
  }
}
