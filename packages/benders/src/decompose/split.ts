import { dot, findViolations, type IntegerProgram } from '@benders-ts/core/backend';
import type { Solution } from '@benders-ts/search';
import type { Master } from '../masters/master.js';
import type { Run } from '../run/run.js';
import type { Evaluator, GroupResult, Workload } from '../subproblems/evaluator.js';
import type { Rounds } from '../subproblems/rounds.js';
import { leastCost } from './block.js';
import { corePoint } from './core-point.js';
import { assemble, decompose } from './decomposition.js';
import { groupCount, groupsOf } from './grouping.js';
import { withImpliedRules } from './implied/implied-rules.js';
import type { Partition } from './partition.js';

/** A model as the masters see it, whatever form it came in. */
export interface Split {
  /** The master's own columns and rows, and the columns' positions in the model. */
  readonly master: IntegerProgram;
  readonly masterCols: Int32Array;
  readonly workload: Workload;
  /** Where the blocks are likely to be feasible. */
  readonly core: Float64Array;
  /** For each group, a value that it never falls below. */
  readonly floors?: readonly number[];
  /**
   * The model's point and its cost, from x and a round with `detail` in which every group was optimal.
   * Undefined if the point fails the check against the model.
   */
  complete(x: Float64Array, results: readonly GroupResult[]): Solution | undefined;
  /** The dual of each row of the model in such a round, if the model is small enough to show them. */
  rowDuals?(results: readonly GroupResult[]): number[];
  /** A master point that is likely to be near the optimum. */
  guess?(): Promise<Float64Array | undefined>;
  /** Runs before each round of a tree, and may end the method in favour of another. */
  rival?(): Promise<void>;
  /** Takes the place of plain rounds, for subproblems that their LPs do not settle. */
  openRounds?(master: Master, evaluator: Evaluator): Rounds;
}

/** More duals than this are of no use to someone following the iterations. */
const SHOWN_ROWS = 100;

export function splitProgram(program: IntegerProgram, parts: Partition, run: Run): Split {
  const decomposition = decompose(program, parts, run.uses('bound-rows'));
  const { master, masterCols, blockRows } = decomposition;
  const blocks = run.uses('implied-bounds')
    ? withImpliedRules(decomposition.blocks, master)
    : decomposition.blocks;
  const groups = groupsOf(blocks, run.uses('multi-cut') ? groupCount(blocks, masterCols.length) : 1);
  const rowDuals = (results: readonly GroupResult[]): number[] => {
    const duals = new Array<number>(program.matrix.rows).fill(0);
    results
      .flatMap((result) => result.duals ?? [])
      .forEach((blockDuals, b) => {
        blockRows[b].forEach((row, i) => {
          duals[row] = blockDuals[i];
        });
      });
    return duals;
  };
  const everyRowHasADual =
    blocks.every((block) => block.lowerRules.col.length + block.upperRules.col.length === 0) &&
    !parts.rowWidth.includes(1);
  return {
    master,
    masterCols,
    workload: { masterCols: masterCols.length, groups, repriceIdleRows: run.uses('idle-rows') },
    core: corePoint(master, blocks),
    floors: groups.map((group) => group.blocks.reduce((sum, block) => sum + leastCost(block), 0)),
    complete(x, results): Solution | undefined {
      const point = assemble(
        decomposition,
        x,
        results.flatMap((result) => result.solutions ?? []),
      );
      return findViolations(program, point).length === 0
        ? { x: point, objective: dot(program.cost, point) }
        : undefined;
    },
    rowDuals: program.matrix.rows <= SHOWN_ROWS && everyRowHasADual ? rowDuals : undefined,
  };
}

/** `complete` for a model whose answer is the master's point alone, and whose groups check their own values. */
export function completeMaster(
  master: IntegerProgram,
  x: Float64Array,
  results: readonly GroupResult[],
): Solution | undefined {
  if (findViolations(master, x).length > 0) return undefined;
  return { x: x.slice(), objective: results.reduce((sum, { value }) => sum + value, dot(master.cost, x)) };
}
