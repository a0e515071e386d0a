import { blockSizes, type Partition } from './partition.js';

export interface Payoff {
  readonly pays: boolean;
  /** Whether it is worth a race, with the monolithic solve as the better first guess. */
  readonly isClose: boolean;
  /** Whether one block holds most columns and has many rows, so that its first solve is about as dear as a root LP. */
  readonly isTall: boolean;
  readonly reason: string;
  readonly boundRows: number;
}

/**
 * Cuts must describe a function of all the master's columns, and spare the tree an LP over all the rest.
 * On location, network design, unit commitment and lot sizing models, that wins from about this many
 * block columns for each master column: the first where they fall into blocks, the second where not.
 */
const COLS_IN_BLOCKS = 15;
const COLS_IN_ONE_BLOCK = 30;
/** Between these it lost at least as often as it won, but some of the wins were large. */
const CLOSE_IN_BLOCKS = [3, COLS_IN_BLOCKS];
const CLOSE_IN_ONE_BLOCK = [10, 100];
/** A single block with more rows than this for each column is as dear to solve again as the whole LP, whatever its size. */
export const TALL_BLOCK = 0.1;
/** A single block that is not tall and has no more rows than this is solved again in a few pivots, so it is no close call. */
const FEW_ROWS = 500;

/** Whether decomposing is likely to beat solving the model whole, from its structure alone. */
export function estimatePayoff(parts: Partition): Payoff {
  const { blocks, colBlock, rowWidth } = parts;
  const blockSize = blockSizes(parts);
  const blockCols = blockSize.reduce((sum, size) => sum + size, 0);
  const masterCols = colBlock.length - blockCols;
  const boundRows = rowWidth.reduce((count, width) => (width === 1 ? count + 1 : count), 0);
  const splits = blockSize.every((size) => 2 * size <= blockCols);
  const blockRows = rowWidth.reduce((count, width) => (width > 1 ? count + 1 : count), 0);
  const isTall = !splits && blockRows > TALL_BLOCK * blockCols;
  const verdict = (pays: boolean, reason: string, isClose = false): Payoff => ({
    pays,
    isClose,
    isTall,
    reason,
    boundRows,
  });
  if (blocks === 0) return verdict(false, 'every column is in the master, so there is no subproblem');
  if (masterCols === 0) return verdict(false, 'there is no master column, so the model is one LP');
  const ratio = Math.floor(blockCols / masterCols);
  const [least, most] = splits ? CLOSE_IN_BLOCKS : CLOSE_IN_ONE_BLOCK;
  const isQuick = !splits && ratio >= COLS_IN_ONE_BLOCK && blockRows <= FEW_ROWS;
  const isClose = ratio >= least && ((ratio < most && !isQuick) || isTall);
  if (ratio < (splits ? COLS_IN_BLOCKS : COLS_IN_ONE_BLOCK)) {
    const outside = blockCols === 1 ? 'one column' : `${blockCols} columns`;
    return verdict(
      false,
      `the master leaves only ${outside} to the subproblems, and has ${masterCols} itself`,
      isClose,
    );
  }
  const shape = splits ? `${blocks} independent blocks hold` : 'the subproblem holds';
  return verdict(true, `${shape} ${ratio} times as many columns as the master`, isClose);
}
