import { hasCrossedBounds, type IntegerProgram } from '@benders-ts/core/backend';
import type { Technique } from '../../api/options.js';
import { blockSizes, type Partition, partition } from '../partition.js';
import { TALL_BLOCK } from '../payoff.js';
import { accountingRows } from './accounts.js';
import { densest } from './dense.js';
import { DENSE_FACTOR, findLinks } from './find-links.js';
import { blockGraph, degree, type Graph } from './graph.js';
import { type Reformulation, reformulate } from './reformulation.js';
import { withoutTotals } from './totals.js';
import { decomposedWork, simplexWork } from './work-estimate.js';

/** A block with fewer columns than this is solved quickly enough as it is. */
const LARGE_BLOCK = 3000;
/** A column with this many entries reaches across the model. */
const LONG_COLUMN = 20;
/** A split must promise to divide the work by this much, since the estimate is rough and links bring risks. */
const LEAST_GAIN = 3;
/**
 * A flat block, such as a supply chain's, is solved again in a few pivots, and its links would only slow a tree down. So
 * its split must promise this many times more. Those that promised less took 3 to 10 times as long as the block itself.
 */
const GAIN_IF_FLAT = 3;

/** The rows that are more than bounds. */
function countRows({ rows, colsOf }: Graph): number {
  let count = 0;
  for (let i = 0; i < rows; i++) if (degree(colsOf, i) > 0) count++;
  return count;
}

/** The work of solving an LP whole. */
function wholeWork({ colLower, colUpper }: IntegerProgram, graph: Graph): number {
  const { cols, rowsOf } = graph;
  const isDense = (j: number): boolean => colLower[j] < colUpper[j] && degree(rowsOf, j) >= LONG_COLUMN;
  return simplexWork(countRows(graph), cols, densest(rowsOf, 1).some(isDense));
}

/**
 * Finds the blocks that a few rows and columns hide, from the positions of the entries alone. `parts` is the
 * partition with only the integer columns in the master. Undefined if nothing is likely to beat it.
 */
export function findStructure(
  program: IntegerProgram,
  parts: Partition,
  uses: (technique: Technique) => boolean,
): Reformulation | undefined {
  const sizes = [...blockSizes(parts)];
  if (!sizes.some((size) => size >= LARGE_BLOCK) || hasCrossedBounds(program)) return undefined;
  const integerCols = program.integer.reduce((count, integer) => count + integer, 0);
  let graph = blockGraph(program.matrix, parts);
  const toBeat =
    integerCols > 0
      ? decomposedWork({ sizes, masterCols: 0 }, integerCols) / LEAST_GAIN
      : wholeWork(program, graph);
  const denseRows = uses('presolve')
    ? accountingRows(program, graph, densest(graph.colsOf, DENSE_FACTOR))
    : [];
  const { program: presolved, totals } = withoutTotals(program, denseRows, parts.rowWidth);
  const plain = presolved === program ? parts : partition(presolved.matrix, presolved.integer);
  if (plain !== parts) graph = blockGraph(presolved.matrix, plain);
  const plainWork = decomposedWork({ sizes: [...blockSizes(plain)], masterCols: 0 }, integerCols);
  const isEnough = plain !== parts && plainWork < toBeat;

  const isFlat = integerCols > 0 && countRows(graph) <= TALL_BLOCK * graph.cols;
  const mostWork = isEnough || integerCols > 0 ? Math.min(toBeat, plainWork / LEAST_GAIN) : toBeat;
  const allowed = { rows: uses('linking-rows'), cols: uses('linking-columns') };
  const links = findLinks(
    graph,
    plain.colBlock,
    integerCols,
    isFlat ? mostWork / GAIN_IF_FLAT : mostWork,
    allowed,
  );
  if (!links && !isEnough) return undefined;
  return reformulate(presolved, totals, links ?? { rows: [], cols: [], colGroup: plain.colBlock });
}
