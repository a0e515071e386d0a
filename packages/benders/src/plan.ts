import type { Problem } from '@benders-ts/core';
import { hasCrossedBounds, type IntegerProgram, toMinimization } from '@benders-ts/core/backend';
import { partitionProblem } from './decompose/chosen-master.js';
import { withImpliedRows } from './decompose/implied/implied-rows.js';
import type { Partition } from './decompose/partition.js';
import { estimatePayoff } from './decompose/payoff.js';
import { type Split, splitProgram } from './decompose/split.js';
import { solveByBisection } from './masters/bisection/bisection.js';
import type { MasterMethod } from './masters/context.js';
import { solveDecomposed } from './masters/decomposed.js';
import { solveIteratively } from './masters/iterative.js';
import { wholeAsRival } from './masters/rival.js';
import { standardForm } from './masters/textbook/standard-form.js';
import { solveByTextbook } from './masters/textbook/textbook.js';
import { solveByTree } from './masters/tree.js';
import { findAnyPoint, solveWhole } from './masters/whole.js';
import type { Result } from './result.js';
import type { Run } from './run/run.js';
import { startingPoint } from './run/starting-point.js';
import type { Verdict } from './run/stop.js';
import type { Evaluator } from './subproblems/evaluator.js';
import { createLocalEvaluator } from './subproblems/local-evaluator.js';

/** How one model is to be solved. */
export interface Plan {
  readonly method: Result['method'];
  readonly masterCols: ArrayLike<number>;
  readonly blocks: number;
  /** Runs the method. If the run ignores costs by then, it looks for any point. */
  attempt(): Promise<Verdict>;
  close?(): Promise<void>;
  /** What `auto` turns to if this plan ends in numerical trouble, or is outdone. */
  readonly fallback?: Plan;
}

const MASTER_METHODS = {
  bisection: solveByBisection,
  iterative: solveIteratively,
  tree: solveByTree,
} satisfies Record<string, MasterMethod>;

/** A tree re-solves its LP at every node, which pays only from the last basis. */
function fastestMaster(split: Split, run: Run): 'tree' | 'iterative' {
  return split.master.integer.includes(1) && run.masterBackend.capabilities.warmStart ? 'tree' : 'iterative';
}

/** A solver that starts every LP afresh gains from a split only if the pieces are many. */
const BLOCKS_WITHOUT_WARM_START = 8;

function paysOnBackend(parts: Partition, run: Run): boolean {
  const { warmStart } = run.subproblemBackend.capabilities;
  return estimatePayoff(parts).pays && (warmStart || parts.blocks >= BLOCKS_WITHOUT_WARM_START);
}

/** `own` solves the subproblems, if the workload does not hold them. */
export function decomposedPlan(
  asked: keyof typeof MASTER_METHODS | 'auto',
  split: Split,
  blocks: number,
  run: Run,
  start: Float64Array | undefined,
  own?: Evaluator,
): Plan {
  const method = asked === 'auto' ? fastestMaster(split, run) : asked;
  const local = createLocalEvaluator(split.workload, run.subproblemBackend);
  let evaluator = own;
  return {
    method,
    masterCols: split.masterCols,
    blocks,
    async attempt(): Promise<Verdict> {
      const context = { local, limits: run.pacer, warn: (message: string): void => run.warn(message) };
      if (blocks > 0) evaluator ??= await run.options.evaluator?.(split.workload, context);
      return solveDecomposed(
        MASTER_METHODS[method],
        split,
        evaluator ?? local,
        run,
        run.costless ? undefined : start,
      );
    },
    async close(): Promise<void> {
      await local.close();
      if (evaluator !== local) await evaluator?.close();
    },
  };
}

/** The master takes the columns of `decomposition` beside the integer ones. */
export function planProblem(problem: Problem, run: Run, decomposition = run.options.decomposition): Plan {
  const { method = 'auto' } = run.options;
  const program = toMinimization(problem);
  const start = startingPoint(problem, run);
  const whole = (given: () => IntegerProgram): Plan => ({
    method: 'whole',
    masterCols: [],
    blocks: 0,
    attempt: () => solveWhole(run, given(), start),
  });
  if (method === 'whole') return whole(() => program);
  if (method === 'textbook') {
    const form = standardForm(program, problem);
    const masterCols = Int32Array.from(problem.integer.keys()).filter((col) => problem.integer[col]);
    const attempt = (): Promise<Verdict> =>
      run.costless ? findAnyPoint(run, program) : solveByTextbook(run, form);
    return { method, masterCols, blocks: 1, attempt };
  }
  const parts = partitionProblem(problem, decomposition);
  const mayBeWeak = run.uses('implied-bounds') && parts.blocks > 0 && program.integer.includes(1);
  const strong = (): IntegerProgram => (mayBeWeak ? withImpliedRows(program, parts) : program);
  if (method === 'auto' && !run.options.decomposition && !paysOnBackend(parts, run)) return whole(strong);
  const split = splitProgram(program, parts, run);
  if (method === 'auto') split.rival = wholeAsRival(run, strong);
  const plan = decomposedPlan(method, split, parts.blocks, run, start);
  if (hasCrossedBounds(program)) return { ...plan, attempt: async () => 'infeasible' };
  return method === 'auto' ? { ...plan, fallback: whole(strong) } : plan;
}
