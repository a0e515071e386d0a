import { deterministicEquivalent, InputError, scenarioCount, type TwoStageProblem } from '@benders-ts/core';
import { hasCrossedBounds } from '@benders-ts/core/backend';
import { binaryCols } from '../cuts/binary-cuts.js';
import type { Split } from '../decompose/split.js';
import { decomposedPlan, type Plan, planProblem } from '../plan.js';
import type { Run } from '../run/run.js';
import { startingPoint } from '../run/starting-point.js';
import { IntegerRounds } from './integer/integer-rounds.js';
import { probabilityWarning, totalMass } from './probability.js';
import { compileRecourse } from './recourse/compile.js';
import { type Layout, layOut } from './recourse/parts.js';
import { splitScenarios } from './scenario-split.js';

/** A round over more subproblems than this takes minutes, and a sample answers in seconds. */
const MAX_SUBPROBLEMS = 10_000_000;

export function shownCount(count: number): string {
  return Number.isSafeInteger(count) ? count.toLocaleString('en-US') : count.toPrecision(3);
}

export function isListable(problem: TwoStageProblem, { parts }: Layout): boolean {
  const countOf = (factors: readonly number[]): number =>
    factors.reduce((count, f) => count * problem.factors[f].length, 1);
  return parts.reduce((sum, part) => sum + countOf(part.factors), 0) <= MAX_SUBPROBLEMS;
}

/** The first-stage columns that scenarios depend on, if they are all binary or fixed. */
export function linkingBinaries(
  problem: TwoStageProblem,
  { pattern, masterRows }: Layout,
): number[] | undefined {
  const { start, index } = pattern.matrix;
  const inMaster = new Set(masterRows);
  const links = (col: number): boolean =>
    index.subarray(start[col], start[col + 1]).some((row) => !inMaster.has(row));
  return binaryCols(pattern, [...Array(problem.firstStageCols).keys()].filter(links));
}

export function hasIntegerRecourse({ core, firstStageCols }: TwoStageProblem): boolean {
  return core.integer.includes(1, firstStageCols);
}

function planWrittenOut(problem: TwoStageProblem, run: Run): Plan {
  const master = [...Array(problem.firstStageCols).keys()];
  return planProblem(deterministicEquivalent(problem), run, { master });
}

export function planTwoStage(problem: TwoStageProblem, run: Run): Plan {
  const { method = 'auto', decomposition } = run.options;
  const layout = layOut(problem);
  if (!isListable(problem, layout)) {
    throw new InputError(
      `the model has ${shownCount(scenarioCount(problem))} scenarios, too many to list: ` +
        'solve samples of them with --sample N (in the library, the option sample)',
    );
  }
  const warning = probabilityWarning(problem);
  if (warning) run.warn(warning);
  if (decomposition)
    run.warn('a two-stage program is split by its stages, so the decomposition given is not used');
  if (method === 'whole' || method === 'textbook') return planWrittenOut(problem, run);

  const binaries = linkingBinaries(problem, layout);
  if (hasIntegerRecourse(problem) && !binaries) {
    run.warn(
      'the second stage has integer columns and the first stage is not binary, ' +
        "so every scenario's integer columns stay in the master, which may be slow",
    );
    return planWrittenOut(problem, run);
  }
  const start = startingPoint(problem.core, run);
  const parts = layout.parts.map((part) => compileRecourse(problem, layout, part, run.uses('bound-rows')));
  const split: Split = splitScenarios(problem, layout, parts, run);
  if (hasIntegerRecourse(problem) && binaries) {
    const recourse = { binaries, mass: totalMass(problem) * parts.length, start };
    split.openRounds = (master, evaluator) => new IntegerRounds(split, master, evaluator, run, recourse);
  }
  const plan = decomposedPlan(method, split, parts.length > 0 ? scenarioCount(problem) : 0, run, start);
  return hasCrossedBounds(split.master) ? { ...plan, attempt: async () => 'infeasible' } : plan;
}
