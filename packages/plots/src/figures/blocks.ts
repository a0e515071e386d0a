import type { Structure } from '@benders-ts/benders';
import type { Problem } from '@benders-ts/core';
import { quantity } from '../numbers.js';
import type { MatrixFigure } from './figure.js';

/** The picture is this fine however large the matrix is. */
const MOST_CELLS = 160;
const EMPTY = -1;
const MASTER = 0;

/** Each row's or column's cell, once they are sorted with the master first and then block by block. */
function cellsOf(block: Int32Array, cells: number): Int32Array {
  const order = Int32Array.from(block.keys()).sort((a, b) => block[a] - block[b] || a - b);
  const cell = new Int32Array(block.length);
  order.forEach((index, rank) => {
    cell[index] = Math.floor((rank * cells) / block.length);
  });
  return cell;
}

/** Where the nonzeros lie, or undefined if there are none. Neighbouring blocks differ in colour. */
export function blockFigure(
  { matrix }: Pick<Problem, 'matrix'>,
  { rowBlock, colBlock, blocks }: Pick<Structure, 'rowBlock' | 'colBlock' | 'blocks'>,
): MatrixFigure | undefined {
  if (matrix.start[matrix.cols] === 0) return undefined;
  const [height, width] = [Math.min(matrix.rows, MOST_CELLS), Math.min(matrix.cols, MOST_CELLS)];
  const [rowCell, colCell] = [cellsOf(rowBlock, height), cellsOf(colBlock, width)];
  const group = new Int8Array(height * width).fill(EMPTY);
  for (let col = 0; col < matrix.cols; col++) {
    const colGroup = colBlock[col] < 0 ? MASTER : 1 + (colBlock[col] % 2);
    for (let k = matrix.start[col]; k < matrix.start[col + 1]; k++) {
      const cell = rowCell[matrix.index[k]] * width + colCell[col];
      // The master's columns are few, and would vanish under the blocks that share their cells.
      if (group[cell] !== MASTER) group[cell] = colGroup;
    }
  }

  const runs: [number, number, number, number][] = [];
  for (let row = 0; row < height; row++) {
    const line = group.subarray(row * width, (row + 1) * width);
    for (let from = 0, to = 1; to <= width; to++) {
      if (line[to] === line[from]) continue;
      if (line[from] !== EMPTY) runs.push([row, from, to, line[from]]);
      from = to;
    }
  }
  const several = colBlock.some((block) => block > 0);
  return {
    kind: 'matrix',
    label: `The nonzeros of the matrix, sorted into the master and ${quantity(blocks, 'block')}`,
    rows: matrix.rows,
    cols: matrix.cols,
    grid: [height, width],
    groups: [
      'Master columns',
      ...(several ? ['Odd blocks', 'Even blocks'] : blocks > 0 ? ['Block columns'] : []),
    ],
    runs,
  };
}
