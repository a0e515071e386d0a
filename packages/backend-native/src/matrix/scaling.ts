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

function logarithms({ value, used }: PackedLists): Float32Array {
  const logs = new Float32Array(used);
  for (let k = 0; k < used; k++) logs[k] = Math.log2(Math.abs(value[k]));
  return logs;
}

/** Chooses each list's exponent so that the geometric mean of its entries is 1. */
function balance(lists: PackedLists, logs: Float32Array, own: Float64Array, other: Float64Array): void {
  const { start, end, index, count } = lists;
  for (let list = 0; list < count; list++) {
    let sum = 0;
    for (let k = start[list]; k < end[list]; k++) sum += logs[k] + other[index[k]];
    own[list] = -sum / Math.max(1, end[list] - start[list]);
  }
}

/** Chooses each list's exponent so that its largest entry is 1. */
function equilibrate(lists: PackedLists, logs: Float32Array, own: Float64Array, other: Float64Array): void {
  const { start, end, index, count } = lists;
  for (let list = 0; list < count; list++) {
    let largest = end[list] > start[list] ? -Infinity : 0;
    for (let k = start[list]; k < end[list]; k++) largest = Math.max(largest, logs[k] + other[index[k]]);
    own[list] = -largest;
  }
}

/**
 * Factors for the rows and columns that bring the entries near 1, or undefined if they are already.
 * Rows go first, so a cut with many large entries and one θ shrinks, and only θ's column is stretched.
 */
export function scaleFactors(
  rows: PackedLists,
  columns: PackedLists,
): { row: Float64Array; column: Float64Array } | undefined {
  if (isWellScaled(columns)) return undefined;
  const row = new Float64Array(rows.count);
  const column = new Float64Array(columns.count);
  const rowLogs = logarithms(rows);
  const columnLogs = logarithms(columns);
  for (let pass = 0; pass < BALANCING_PASSES; pass++) {
    balance(rows, rowLogs, row, column);
    balance(columns, columnLogs, column, row);
  }
  equilibrate(rows, rowLogs, row, column);
  equilibrate(columns, columnLogs, column, row);
  return { row: row.map(powerOfTwo), column: column.map(powerOfTwo) };
}

/** Multiplies each entry by its list's factor and by its index's. */
export function scaleLists(lists: PackedLists, own: Float64Array, other: Float64Array): void {
  const { start, end, index, value, count } = lists;
  for (let list = 0; list < count; list++) {
    for (let k = start[list]; k < end[list]; k++) value[k] *= own[list] * other[index[k]];
  }
}
