import { NEGLIGIBLE_ENTRY } from '../tolerances.js';
import type { PackedLists } from './packed-lists.js';

/** Entries within this factor of 1 gain nothing from scaling. */
const WELL_SCALED = 5;
const BALANCING_PASSES = 3;
/** No factor is above 2 to this power or below its inverse, so bounds and costs stay in range. */
const LARGEST_EXPONENT = 40;

/** Powers of two scale without rounding, so the original numbers can be had back exactly. */
export function powerOfTwo(logarithm: number): number {
  return 2 ** Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.round(logarithm)));
}

function isWellScaled({ start, end, value, count }: PackedLists): boolean {
  for (let list = 0; list < count; list++) {
    for (let k = start[list]; k < end[list]; k++) {
      const size = Math.abs(value[k]);
      if (size > WELL_SCALED || size * WELL_SCALED < 1) return false;
    }
  }
  return true;
}

/** Each entry's binary logarithm, or NaN if it is negligible in its row. */
function logarithms({ start, end, value, count, used }: PackedLists): Float32Array {
  const logs = new Float32Array(used);
  for (let row = 0; row < count; row++) {
    let largest = 0;
    for (let k = start[row]; k < end[row]; k++) largest = Math.max(largest, Math.abs(value[k]));
    for (let k = start[row]; k < end[row]; k++) {
      const size = Math.abs(value[k]);
      logs[k] = size < NEGLIGIBLE_ENTRY * largest ? Number.NaN : Math.log2(size);
    }
  }
  return logs;
}

/** Chooses the rows' exponents, then the columns', so that the geometric mean of the entries of each is 1. */
function balance(rows: PackedLists, logs: Float32Array, row: Float64Array, column: Float64Array): void {
  const { start, end, index, count } = rows;
  const sums = new Float64Array(column.length);
  const counts = new Int32Array(column.length);
  for (let i = 0; i < count; i++) {
    let sum = 0;
    let entries = 0;
    for (let k = start[i]; k < end[i]; k++) {
      if (Number.isNaN(logs[k])) continue;
      sum += logs[k] + column[index[k]];
      entries++;
    }
    row[i] = -sum / Math.max(1, entries);
    for (let k = start[i]; k < end[i]; k++) {
      if (Number.isNaN(logs[k])) continue;
      sums[index[k]] += logs[k] + row[i];
      counts[index[k]]++;
    }
  }
  for (let j = 0; j < column.length; j++) column[j] = -sums[j] / Math.max(1, counts[j]);
}

/** Likewise, so that the largest entry of each is 1. */
function equilibrate(rows: PackedLists, logs: Float32Array, row: Float64Array, column: Float64Array): void {
  const { start, end, index, count } = rows;
  const tops = new Float64Array(column.length).fill(-Infinity);
  for (let i = 0; i < count; i++) {
    let top = -Infinity;
    for (let k = start[i]; k < end[i]; k++)
      if (logs[k] + column[index[k]] > top) top = logs[k] + column[index[k]];
    row[i] = top > -Infinity ? -top : 0;
    for (let k = start[i]; k < end[i]; k++)
      if (logs[k] - top > tops[index[k]]) tops[index[k]] = logs[k] - top;
  }
  for (let j = 0; j < column.length; j++) column[j] = tops[j] > -Infinity ? -tops[j] : 0;
}

/**
 * Factors for the rows and columns that bring the entries near 1, or undefined if they are already.
 * Rows go first, so a cut with many large entries and one θ shrinks, and only θ's column is stretched.
 */
export function scaleFactors(
  rows: PackedLists,
  cols: number,
): { row: Float64Array; column: Float64Array } | undefined {
  if (isWellScaled(rows)) return undefined;
  const row = new Float64Array(rows.count);
  const column = new Float64Array(cols);
  const logs = logarithms(rows);
  for (let pass = 0; pass < BALANCING_PASSES; pass++) balance(rows, logs, row, column);
  equilibrate(rows, logs, row, column);
  return { row: row.map(powerOfTwo), column: column.map(powerOfTwo) };
}

/** Multiplies each entry by its list's factor and by its index's. */
export function scaleLists(lists: PackedLists, own: Float64Array, other: Float64Array): void {
  const { start, end, index, value, count } = lists;
  for (let list = 0; list < count; list++) {
    for (let k = start[list]; k < end[list]; k++) value[k] *= own[list] * other[index[k]];
  }
}
