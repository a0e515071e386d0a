import type { SparseMatrix } from '@benders-ts/core';
import { MASTER, type Partition } from './partition.js';

/** A block with fewer columns than this is solved quickly enough as it is. */
const LARGE_BLOCK = 3000;
/** At most this share of the continuous columns, and this many, may move to the master. */
const LINKING_SHARE = 0.02;
const MOST_LINKING = 500;
/** The move is worth it if no block is then left with more than this share of the columns. */
const PIECE_SHARE = 0.25;

/**
 * Continuous columns that hold a large block together, such as the first stage of a stochastic program
 * written out in full. They are looked for among the longest columns: the columns are joined shortest
 * first, and those that are left when a large component would form are the answer. Empty if too many are.
 */
export function linkingColumns(matrix: SparseMatrix, { colBlock, blocks }: Partition): Int32Array {
  const none = new Int32Array(0);
  const blockSize = new Int32Array(blocks);
  for (const block of colBlock) if (block !== MASTER) blockSize[block]++;
  const total = blockSize.reduce((sum, size) => sum + size, 0);
  if (!blockSize.some((size) => size >= LARGE_BLOCK && size > PIECE_SHARE * total)) return none;

  const { start, index, rows } = matrix;
  const length = (col: number): number => start[col + 1] - start[col];
  const order = byLength(colBlock, length);
  // Each row points towards the root of its component, which counts the component's columns.
  const parent = Int32Array.from({ length: rows }, (_, row) => row);
  const size = new Int32Array(rows);
  const root = (row: number): number => {
    let i = row;
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  /** Where the columns as long as the one in hand begin. */
  let firstOfLength = 0;
  for (let at = 0; at < order.length; at++) {
    const col = order[at];
    if (length(col) === 0) continue;
    if (length(col) > length(order[firstOfLength])) firstOfLength = at;
    const joined = root(index[start[col]]);
    size[joined]++;
    for (let k = start[col] + 1; k < start[col + 1]; k++) {
      const other = root(index[k]);
      if (other === joined) continue;
      parent[other] = joined;
      size[joined] += size[other];
    }
    if (size[joined] > PIECE_SHARE * total) break;
  }
  const linking = order.subarray(firstOfLength);
  return linking.length <= Math.min(MOST_LINKING, LINKING_SHARE * total) ? linking : none;
}

/** The block columns, shortest first, by counting. */
function byLength(colBlock: Int32Array, length: (col: number) => number): Int32Array {
  const ofLength: number[][] = [];
  colBlock.forEach((block, col) => {
    if (block === MASTER) return;
    ofLength[length(col)] ??= [];
    ofLength[length(col)].push(col);
  });
  const order = new Int32Array(ofLength.reduce((count, cols) => count + cols.length, 0));
  let end = 0;
  ofLength.forEach((cols) => {
    order.set(cols, end);
    end += cols.length;
  });
  return order;
}
