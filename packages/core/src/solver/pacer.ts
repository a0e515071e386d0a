import type { Limits, LpLimits, LpResult, LpSession } from './lp.js';

/** How long a solve may hold the thread. Timers, signals and I/O wait at most about this long. */
const SLICE_MS = 40;

/** Shared by all pacers of a thread, so that many short solves in a row also give way. */
let sliceEnd = 0;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') {
      setImmediate(resolve);
      return;
    }
    // Browsers delay nested timers by 4 ms, but not messages.
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}

/** Keeps a long computation within its limits, and lets the event loop run so that a signal can fire. */
export class Pacer {
  readonly deadline: number;
  readonly signal: AbortSignal | undefined;

  constructor(limits: Limits = {}) {
    this.deadline = limits.deadline ?? Infinity;
    this.signal = limits.signal;
  }

  /** Why the computation must end now, if it must. */
  stopReason(): 'time' | 'aborted' | undefined {
    if (this.signal?.aborted) return 'aborted';
    return this.deadline < Infinity && performance.now() >= this.deadline ? 'time' : undefined;
  }

  /** Use as `if (pacer.due()) await pacer.rest()`. */
  due(): boolean {
    return performance.now() >= sliceEnd;
  }

  async rest(): Promise<void> {
    await nextTurn();
    sliceEnd = performance.now() + SLICE_MS;
  }

  /** Limits for LP solves that start now, asking them to pause when it is time to rest. */
  slice(offers?: Pick<LpLimits, 'cutoff' | 'iterations'>): LpLimits {
    return {
      deadline: this.deadline,
      signal: this.signal,
      cutoff: offers?.cutoff,
      iterations: offers?.iterations,
      pauseAt: performance.now() + SLICE_MS,
    };
  }

  /** Solves within the limits, resting whenever the session pauses. The result is never `paused`. */
  async solve(session: LpSession, offers?: Pick<LpLimits, 'cutoff' | 'iterations'>): Promise<LpResult> {
    for (;;) {
      const result = session.solve(this.slice(offers));
      if (result.status !== 'limit' || result.reason !== 'paused') return result;
      await this.rest();
    }
  }
}
