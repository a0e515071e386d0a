import type { Expected } from '../models.js';
import type { Settings } from '../run/job.js';
import type { Run } from './journal.js';

/** `disputed`: two runs claim answers that cannot both be right, and nothing tells which is. */
export type Verdict = 'solved' | 'time-out' | 'failed' | 'wrong' | 'disputed';

export interface JudgedRun extends Run {
  readonly verdict: Verdict;
  /** Why the verdict is not `solved`, where there is more to say. */
  readonly reason?: string;
}

/**
 * How far two right objectives can differ, relative to their size and beyond the gap. Points may miss
 * their rows by the feasibility tolerance, and gain this much by it.
 */
const OBJECTIVE_TOLERANCE = 1e-6;

function margin(share: number, a: number, b: number): number {
  return (share + OBJECTIVE_TOLERANCE) * Math.max(1, Math.abs(a), Math.abs(b));
}

export function agrees(a: number, b: number, share = 0): boolean {
  return Math.abs(a - b) <= margin(share, a, b);
}

function isProven(run: Run): boolean {
  return run.status === 'optimal' || run.status === 'infeasible' || run.status === 'unbounded';
}

/** Whether `a` is better than `b` for the run's model, by more than `share` of their size. */
function beats(run: Run, a: number, b: number, share: number): boolean {
  return (run.sense === 'max' ? a - b : b - a) > margin(share, a, b);
}

/** What in a run's claims cannot be true if the model has a point of this value. */
function conflictWithPoint(run: Run, value: number, gap: number, tolerance: number): string | undefined {
  if (run.status === 'infeasible') return 'said infeasible';
  if (run.bound !== null && beats(run, value, run.bound, tolerance)) return `gave the bound ${run.bound}`;
  if (
    run.status === 'optimal' &&
    run.objective !== null &&
    beats(run, value, run.objective, gap + tolerance)
  ) {
    return `called ${run.objective} optimal`;
  }
  return undefined;
}

function conflictWithIndex(run: Run, expected: Expected, gap: number): string | undefined {
  if (isProven(run) && run.status !== expected.status)
    return `said ${run.status}, but it is ${expected.status}`;
  if (expected.status !== 'optimal') {
    const hasPoint = expected.status === 'infeasible' && run.objective !== null;
    return hasPoint ? 'gave a point, but it is infeasible' : undefined;
  }
  const { objective, tolerance } = expected;
  const claim =
    run.objective !== null && beats(run, run.objective, objective, tolerance)
      ? `gave ${run.objective}`
      : conflictWithPoint(run, objective, gap, tolerance);
  return claim && `${claim}, but the optimum is ${objective}`;
}

/** A checked point of any run refutes every claim that there is none as good. */
function conflictWithOthers(run: Run, others: readonly Run[], gap: number): string | undefined {
  for (const { pointHolds, objective, contestant } of others) {
    const claim = pointHolds && objective !== null && conflictWithPoint(run, objective, gap, 0);
    if (claim) return `${claim}, but ${contestant.name} found a point of value ${objective}`;
  }
  return undefined;
}

function refute(
  run: Run,
  runs: readonly Run[],
  expected: Expected | undefined,
  gap: number,
): string | undefined {
  if (run.status === 'optimal' && run.objective === null) return 'said optimal, but gave no point';
  if (run.pointHolds === false) return 'its point breaks the model, or does not have the value given';
  return expected ? conflictWithIndex(run, expected, gap) : conflictWithOthers(run, runs, gap);
}

function disagree(a: Run, b: Run, gap: number): boolean {
  return (
    a.status !== b.status || (a.status === 'optimal' && !agrees(a.objective ?? 0, b.objective ?? 0, gap))
  );
}

/** Judges the runs of one model by its known answer, or else by one another. */
export function judge(
  runs: readonly Run[],
  expected: Expected | undefined,
  { gap, timeLimit }: Settings,
): JudgedRun[] {
  const faults = runs.map((run) => refute(run, runs, expected, gap));
  const standing = runs.filter((run, index) => isProven(run) && faults[index] === undefined);
  return runs.map((run, index): JudgedRun => {
    if (faults[index] !== undefined) return { ...run, verdict: 'wrong', reason: faults[index] };
    if (run.status === 'time-limit' || run.status === 'killed' || (run.seconds ?? 0) > timeLimit) {
      return { ...run, verdict: 'time-out', reason: run.status === 'killed' ? run.message : undefined };
    }
    if (!isProven(run)) return { ...run, verdict: 'failed', reason: run.message ?? run.status };
    const rival = expected ? undefined : standing.find((other) => disagree(run, other, gap));
    if (!rival) return { ...run, verdict: 'solved' };
    const answer = (of: Run): string | number => (of.status === 'optimal' ? (of.objective ?? 0) : of.status);
    return {
      ...run,
      verdict: 'disputed',
      reason: `said ${answer(run)}, and ${rival.contestant.name} said ${answer(rival)}`,
    };
  });
}
