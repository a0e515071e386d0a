import { dot, findViolations, type IntegerProgram } from '@benders-ts/core/backend';
import type { Solution } from '@benders-ts/search';
import type { GroupResult } from '../api/evaluator.js';
import type { Run } from '../run/run.js';
import { type Decomposition, describeGroups } from './decomposition.js';
import { groupBlocks } from './grouping.js';
import { withImpliedRules } from './implied/implied-rules.js';
import type { ImpliedIntegers } from './implied-integers.js';
import { holdsIntegers } from './integer-blocks.js';
import type { Partition } from './partition.js';
import { withPaths } from './paths/path-formulation.js';
import { mergeRowlessBlocks } from './rowless-blocks.js';
import { assemble, type SplitProgram, splitProgram } from './split-program.js';
import { withTenders } from './tenders.js';

/** More duals than this are of no use to someone following the iterations. */
const SHOWN_ROWS = 100;

/** How a program's blocks are made. */
export interface BlockMaker {
  split(program: IntegerProgram, parts: Partition, rowsAsBounds: boolean): SplitProgram;
  withImpliedRules: typeof withImpliedRules;
}

const makers = new WeakMap<Run, BlockMaker>();

/** Gives a run a session's maker, which has the blocks of earlier runs. */
export function lendBlocks(run: Run, maker: BlockMaker): void {
  makers.set(run, maker);
}

export function decomposeProgram(program: IntegerProgram, parts: Partition, run: Run): Decomposition {
  if (holdsIntegers(program, parts))
    return withTenders(decomposeAsItIs(program, parts, run), program.cost.length);
  const mayGain = run.uses('path-formulation') && run.uses('implied-bounds') && program.integer.includes(1);
  const inPaths = mayGain ? withPaths(program, parts) : undefined;
  if (!inPaths) return decomposeAsItIs(program, parts, run);
  const inner = decomposeAsItIs(inPaths.program, inPaths.parts, run);
  return {
    ...inner,
    masterCols: inner.masterCols.map((col) => inPaths.keptCols[col]),
    blocks: parts.blocks,
    rowDuals: undefined,
    complete(x, results): Solution | undefined {
      const found = inner.complete(x, results);
      return found && checked(program, inPaths.restore(found.x));
    },
  };
}

/** Splits the relaxation, whose vertices are integral wherever the program asks for it. */
export function decomposeImpliedIntegers(
  program: IntegerProgram,
  { relaxed, parts }: ImpliedIntegers,
  run: Run,
): Decomposition {
  const inner = decomposeAsItIs(relaxed, parts, run);
  return {
    ...inner,
    complete(x, results): Solution | undefined {
      const found = inner.complete(x, results);
      return found && checked(program, rounded(program, found.x));
    },
  };
}

function rounded({ integer }: IntegerProgram, x: Float64Array): Float64Array {
  return x.map((value, j) => (integer[j] ? Math.round(value) + 0 : value));
}

function checked(program: IntegerProgram, x: Float64Array): Solution | undefined {
  return findViolations(program, x).length > 0 ? undefined : { x, objective: dot(program.cost, x) };
}

function decomposeAsItIs(program: IntegerProgram, parts: Partition, run: Run): Decomposition {
  const maker = makers.get(run) ?? { split: splitProgram, withImpliedRules };
  const split = maker.split(
    program,
    run.uses('bound-rows') ? mergeRowlessBlocks(program.matrix, parts) : parts,
    run.uses('bound-rows'),
  );
  const { master, masterCols, blockRows } = split;
  const isLinear = !holdsIntegers(program, parts);
  const blocks =
    isLinear && run.uses('implied-bounds') ? maker.withImpliedRules(split.blocks, master) : split.blocks;
  const rowDuals = (results: readonly GroupResult[]): number[] => {
    const duals = new Array<number>(program.matrix.rows).fill(0);
    for (const [b, ofBlock] of results.flatMap((result) => result.duals ?? []).entries()) {
      for (const [i, row] of blockRows[b].entries()) duals[row] = ofBlock[i];
    }
    return duals;
  };
  const everyRowHasADual =
    blocks.every((block) => block.lowerRules.col.length + block.upperRules.col.length === 0) &&
    !parts.rowWidth.includes(1);
  return {
    master,
    masterCols,
    blocks: parts.blocks,
    ...describeGroups(master, groupBlocks(blocks, master, run.uses('multi-cut')), run),
    complete(x, results): Solution | undefined {
      const solutions = results.flatMap((result) => result.solutions ?? []);
      const point = assemble(split, x, solutions);
      return checked(program, isLinear ? point : rounded(program, point));
    },
    rowDuals: program.matrix.rows <= SHOWN_ROWS && everyRowHasADual ? rowDuals : undefined,
  };
}
