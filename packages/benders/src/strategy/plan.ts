// From a model and options to the ways in which it may be solved.
import {
  deterministicEquivalent,
  InputError,
  isTwoStage,
  type Problem,
  scenarioCount,
  type TwoStageProblem,
} from '@benders-ts/core';
import { hasCrossedBounds, type IntegerProgram, toMinimization } from '@benders-ts/core/backend';
import { isMultiStage } from '@benders-ts/core/internal';
import type { Subproblem as Given } from '../api/user-subproblem.js';
import { chooseSplit } from '../decompose/choose-split.js';
import { corePoint } from '../decompose/core-point.js';
import { type Decomposition, masterAlone } from '../decompose/decomposition.js';
import { decomposeImpliedIntegers, decomposeProgram } from '../decompose/from-program.js';
import { decomposeReformulation } from '../decompose/from-reformulation.js';
import { decomposeScenarios } from '../decompose/from-scenarios.js';
import { withImpliedRows } from '../decompose/implied/implied-rows.js';
import type { ImpliedIntegers } from '../decompose/implied-integers.js';
import { holdsIntegers } from '../decompose/integer-blocks.js';
import { decomposeTree } from '../decompose/nested/from-tree.js';
import { compileLaterStages } from '../decompose/nested/stage-programs.js';
import {
  INTEGER_LATER,
  isWritableTree,
  requireListableTree,
  SPLIT_BY_STAGES,
} from '../decompose/nested/tree-size.js';
import type { Partition } from '../decompose/partition.js';
import { estimatePayoff } from '../decompose/payoff.js';
import { layOut } from '../decompose/scenarios/layout.js';
import { hasIntegerRecourse, isWritable, requireListable } from '../decompose/scenarios/listing.js';
import { probabilityWarning } from '../decompose/scenarios/probability.js';
import { needsSpatialBranching, withTenders } from '../decompose/tenders.js';
import type { MasterContext } from '../masters/context.js';
import { standardForm } from '../masters/textbook/standard-form.js';
import type { Run } from '../run/run.js';
import { startingPoint } from '../run/starting-point.js';
import type { Subproblem } from '../subproblems/subproblem.js';
import { UserSubproblem } from '../subproblems/user/user-subproblem.js';

/** With both a decomposition and the monolithic program, `auto` lets them race. */
export interface Plan {
  readonly decomposition?: Decomposition;
  /** The subproblems, if the decomposition's workload does not hold them. */
  readonly subproblems?: readonly Subproblem[];
  readonly monolithic?: () => IntegerProgram;
  readonly favoursMonolithic?: boolean;
  /** Whether integer blocks under a binary master may be handed to the spatial tree. */
  readonly mayBranchSpatially?: boolean;
  /** The nonzeros of the monolithic program, if it is to race the decomposition and not just stand by. */
  readonly entries?: number;
  /** The program in the standard form of the lecture notes. */
  readonly textbook?: IntegerProgram;
  readonly start?: Float64Array;
  readonly hasCrossedBounds?: boolean;
  /** Gives the master what earlier runs have left, before any method starts. */
  readonly warmUp?: (context: MasterContext) => Promise<void>;
}

/** A solver that starts every LP afresh gains from a split only if the pieces are many. */
const BLOCKS_WITHOUT_WARM_START = 8;
/** With no more integer blocks than this, one Lagrangian cut costs about as much as the whole model. */
const FEW_INTEGER_BLOCKS = 3;
const LONGEST_HEAD_START = 100;
/** The first solve of one tall block cannot be broken off, and costs this many times the usual first steps of a race. */
const TALL_HEAD_START = 4;

/** One tree over many integer blocks multiplies their searches, so the more they are, the later it joins the race. */
function headStart(integerBlocks: number): number {
  return Math.min(integerBlocks, LONGEST_HEAD_START);
}

function suitsBackend({ blocks }: Partition, run: Run): boolean {
  return run.subproblemBackend.capabilities.warmStart || blocks >= BLOCKS_WITHOUT_WARM_START;
}

/** No links are sought, since a continuous column in the master would leave the blocks fractional. */
function planImpliedIntegers(program: IntegerProgram, implied: ImpliedIntegers, run: Run): Plan {
  const monolithic = (): IntegerProgram =>
    run.uses('implied-bounds')
      ? { ...withImpliedRows(implied.relaxed, implied.parts), integer: program.integer }
      : program;
  return {
    decomposition: decomposeImpliedIntegers(program, implied, run),
    monolithic: (run.options.method ?? 'auto') === 'auto' ? monolithic : undefined,
    entries: program.matrix.value.length,
    hasCrossedBounds: hasCrossedBounds(program),
  };
}

/** The master takes the columns of `choice` beside the integer ones. Unless `insists`, `auto` may decline to split. */
function planProblem(
  problem: Problem,
  run: Run,
  choice = run.options.decomposition,
  insists = !!choice,
): Plan {
  const { method = 'auto' } = run.options;
  const program = toMinimization(problem);
  const start = startingPoint(problem, run);
  if (method === 'whole') return { monolithic: () => program, start };
  if (method === 'textbook') return { textbook: standardForm(program, problem) };
  const { parts, implied, withIntegers, found } = chooseSplit(
    problem,
    program,
    choice,
    (technique) => run.uses(technique),
    (blocks) => method !== 'auto' || suitsBackend(blocks, run),
  );
  if (implied) return { ...planImpliedIntegers(program, implied, run), start };
  const isLinear = !holdsIntegers(program, parts);
  const mayBeWeak = run.uses('implied-bounds') && isLinear && parts.blocks > 0 && program.integer.includes(1);
  const monolithic = (): IntegerProgram => (mayBeWeak ? withImpliedRows(program, parts) : program);
  const split = found?.parts ?? parts;
  const { pays, isClose, isTall } = estimatePayoff(split);
  const canRace = program.integer.includes(1) && !!run.masterBackend.capabilities.interludes;
  const isWorthSplitting = suitsBackend(split, run) && (pays || (isClose && canRace));
  if (method === 'auto' && !insists && !withIntegers && !isWorthSplitting) return { monolithic, start };
  return {
    decomposition: found
      ? decomposeReformulation(program, found, run)
      : decomposeProgram(program, parts, run),
    monolithic: method === 'auto' ? monolithic : undefined,
    favoursMonolithic:
      method === 'auto' && (isLinear ? !insists && isClose : parts.blocks <= FEW_INTEGER_BLOCKS) && canRace,
    mayBranchSpatially: !isLinear,
    entries:
      program.matrix.value.length * (!isLinear ? headStart(parts.blocks) : isTall ? TALL_HEAD_START : 1),
    start,
    hasCrossedBounds: hasCrossedBounds(program),
  };
}

/**
 * Under an integer master, scenarios are written out as blocks where memory allows, since each then gets
 * bounds and cuts of its own. Otherwise they stay differences from one block.
 */
function planTwoStage(problem: TwoStageProblem, run: Run): Plan {
  const { method = 'auto' } = run.options;
  const layout = layOut(problem);
  requireListable(
    problem,
    layout,
    ': solve samples of them with --sample N (in the library, the option sample)',
  );
  const warning = probabilityWarning(problem);
  if (warning) run.warn(warning);
  if (run.options.decomposition)
    run.warn('a two-stage program is split by its stages, so the decomposition given is not used');
  const writtenOut = (insists: boolean): Plan =>
    planProblem(
      deterministicEquivalent(problem),
      run,
      { master: [...Array(problem.firstStageCols).keys()] },
      insists,
    );
  if (method === 'whole' || method === 'textbook') return writtenOut(false);
  const { core, firstStageCols } = problem;
  const hasChoices = core.integer.some((integer, j) => integer && core.colLower[j] < core.colUpper[j]);
  const canWrite = isWritable(problem, layout);
  if (canWrite && hasChoices && !hasIntegerRecourse(problem) && firstStageCols < core.cost.length) {
    const plan = writtenOut(true);
    return {
      ...plan,
      decomposition: plan.decomposition && { ...plan.decomposition, blocks: scenarioCount(problem) },
    };
  }
  const decomposition = withTenders(decomposeScenarios(problem, layout, run), core.cost.length);
  const mayRace = method === 'auto' && canWrite && hasIntegerRecourse(problem);
  return {
    decomposition,
    monolithic:
      method === 'auto' && canWrite ? () => toMinimization(deterministicEquivalent(problem)) : undefined,
    mayBranchSpatially: hasIntegerRecourse(problem),
    ...(mayRace && {
      entries:
        scenarioCount(problem) * layout.pattern.matrix.value.length * headStart(scenarioCount(problem)),
      favoursMonolithic: scenarioCount(problem) <= FEW_INTEGER_BLOCKS && needsSpatialBranching(decomposition),
    }),
    start: startingPoint(core, run),
    hasCrossedBounds: hasCrossedBounds(decomposition.master),
  };
}

/** The first stage is the master, and behind each θ is a subtree that nested Benders solves. */
function planMultiStage(problem: TwoStageProblem, run: Run): Plan {
  const { method = 'auto' } = run.options;
  const isConvex = !hasIntegerRecourse(problem);
  if (isConvex) requireListableTree(problem);
  const warning = probabilityWarning(problem);
  if (warning) run.warn(warning);
  if (run.options.decomposition) run.warn(SPLIT_BY_STAGES);
  if (!isConvex) run.warn(`${INTEGER_LATER}, so the tree is written out, which may be slow`);
  if (!isConvex || method === 'whole' || method === 'textbook')
    return planProblem(deterministicEquivalent(problem), run, {}, false);
  const decomposition = decomposeTree(problem, compileLaterStages(problem), run);
  const mayWrite = method === 'auto' && isWritableTree(problem);
  return {
    decomposition,
    monolithic: mayWrite ? () => toMinimization(deterministicEquivalent(problem)) : undefined,
    start: startingPoint(problem.core, run),
    hasCrossedBounds: hasCrossedBounds(decomposition.master),
  };
}

/** Logic-based Benders: the model is the master, and each of the user's subproblems has a θ. */
function planUserSubproblems(problem: Problem, given: readonly Given[], run: Run): Plan {
  const { method, decomposition } = run.options;
  if (!Array.isArray(given) || given.some((each) => typeof each?.solve !== 'function')) {
    throw new InputError('subproblems must be an array of objects, each with a bound and a solve function');
  }
  if (method === 'whole' || method === 'textbook') {
    throw new InputError(
      `the method ${method} cannot use subproblems: choose auto, tree, iterative or bisection`,
    );
  }
  if (decomposition)
    throw new InputError('with subproblems the whole model is the master, so it takes no decomposition');
  const master = toMinimization(problem);
  const subproblems = given.map((each, number) => new UserSubproblem(problem, master, each, number));
  const floors = subproblems.map(({ floor }) => floor);
  return {
    decomposition: { ...masterAlone(master), blocks: given.length, floors, core: corePoint(master, []) },
    subproblems,
    start: startingPoint(problem, run),
    hasCrossedBounds: hasCrossedBounds(master),
  };
}

export function planModel(model: Problem | TwoStageProblem, run: Run): Plan {
  if (isTwoStage(model)) return (isMultiStage(model) ? planMultiStage : planTwoStage)(model, run);
  const { subproblems } = run.options;
  return subproblems ? planUserSubproblems(model, subproblems, run) : planProblem(model, run);
}
