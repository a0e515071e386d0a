import { MasterMemory } from '../checkpoint/master-memory.js';
import type { Split } from '../decompose/split.js';
import type { Run } from '../run/run.js';
import { UNUSABLE_START } from '../run/starting-point.js';
import type { Verdict } from '../run/stop.js';
import type { Evaluator } from '../subproblems/evaluator.js';
import { Rounds } from '../subproblems/rounds.js';
import type { MasterMethod } from './context.js';
import { Master } from './master.js';
import { solveRoot } from './root/root-loop.js';
import { solveInTrustRegion } from './trust-region/trust-region.js';

/** What `tree`, `iterative` and `bisection` share: the user's start, then the root loop, then the method. */
export async function solveDecomposed(
  method: MasterMethod,
  split: Split,
  evaluator: Evaluator,
  run: Run,
  start: Float64Array | undefined,
): Promise<Verdict> {
  const master = new Master(split.master, split.workload.groups.length, run.costless);
  if (master.colLower.some((lower, j) => lower > master.colUpper[j])) return 'infeasible';
  if (split.floors && !run.costless) master.colLower.set(split.floors, master.cols);
  const rounds = split.openRounds?.(master, evaluator) ?? new Rounds(split, master, evaluator, run);
  const memory = new MasterMemory(split, master, run);
  const context = { run, master, rounds, memory, rival: split.rival };
  if (start) {
    const point = master.withoutEstimates(Float64Array.from(split.masterCols, (col) => start[col]));
    const round = await rounds.evaluate(master.snap(point, true));
    master.cuts.add(round.cuts);
    if (!round.solution) run.warn(UNUSABLE_START);
    // Taking up a point is no step of the method, and must not use up a small iteration limit.
    run.iterations = 0;
  }
  if (!master.integer.includes(1) && run.uses('trust-region')) {
    return (await solveInTrustRegion(context, split)) ?? method(context);
  }
  const verdict = memory.rootSolved ? undefined : await solveRoot(context, split.core);
  if (verdict) return verdict;
  memory.rootSolved = true;
  return method(context);
}
