import type { Status } from '../result.js';

/**
 * How a method ends. `no-finite-optimum` is infeasible or unbounded, which a search for any point then
 * settles. `optimal` is only a claim: it is checked against the run's bounds before it is reported.
 * `outdone` hands the run to the plan's fallback.
 */
export type Verdict = Status | 'no-finite-optimum' | 'outdone';

/** Ends a method from wherever it is. What the run has recorded by then is the answer. */
export class Stop extends Error {
  constructor(
    readonly verdict: Verdict,
    message = '',
  ) {
    super(message);
  }
}

export async function verdictOf(
  method: () => Promise<Verdict>,
): Promise<{ verdict: Verdict; message?: string }> {
  try {
    return { verdict: await method() };
  } catch (error) {
    if (error instanceof Stop) return { verdict: error.verdict, message: error.message || undefined };
    throw error;
  }
}
