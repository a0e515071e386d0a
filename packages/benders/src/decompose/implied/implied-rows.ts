import { fromRows, type IntegerProgram, rowsOf, type SparseRow } from '@benders-ts/core/backend';
import type { Partition } from '../partition.js';
import { splitProgram } from '../split-program.js';
import { findImpliedBounds } from './implied-bounds.js';

/** The program with its implied bounds as further rows, for a solver that does not decompose. */
export function withImpliedRows(program: IntegerProgram, parts: Partition): IntegerProgram {
  const { master, masterCols, blocks, blockCols } = splitProgram(program, parts, true);
  const rows = findImpliedBounds(blocks, master).flatMap(({ cols, constants, ends, indicators, slopes }, b) =>
    cols.map((col, k): SparseRow => {
      const first = k > 0 ? ends[k - 1] : 0;
      const index = Int32Array.of(
        blockCols[b][col],
        ...indicators.slice(first, ends[k]).map((j) => masterCols[j]),
      );
      const value = Float64Array.of(1, ...slopes.slice(first, ends[k]).map((slope) => -slope));
      return { index, value, lower: -Infinity, upper: constants[k] };
    }),
  );
  if (rows.length === 0) return program;
  return { ...program, ...fromRows(rowsOf(program).concat(rows), program.cost.length) };
}
