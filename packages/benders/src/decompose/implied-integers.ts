// Shipments and assignments are often declared integer although they would be so anyway. With the other integer columns
// fixed they form a network with whole numbers for data. Its matrix is totally unimodular, so each vertex is integral,
// and they can be the continuous columns of blocks.
import type { SparseMatrix } from '@benders-ts/core';
import type { IntegerProgram } from '@benders-ts/core/backend';
import { type Partition, partition } from './partition.js';
import { estimatePayoff } from './payoff.js';
import { DisjointSets } from './structure/disjoint-sets.js';

/** An arc has two ends, and perhaps a variable bound. */
const MOST_ENTRIES = 3;
/** With a smaller share of the integer columns in the network, the model is of another kind. */
const LEAST_SHARE = 0.75;

export interface ImpliedIntegers {
  /** The program in which they are continuous. It has the same optimum. */
  readonly relaxed: IntegerProgram;
  readonly parts: Partition;
}

function isWhole(bound: number): boolean {
  return Number.isInteger(bound) || !Number.isFinite(bound);
}

function hasUnitEntries({ start, value }: SparseMatrix, j: number): boolean {
  if (start[j + 1] - start[j] > MOST_ENTRIES) return false;
  for (let k = start[j]; k < start[j + 1]; k++) if (Math.abs(value[k]) !== 1) return false;
  return true;
}

/** 1 for each column with whole bounds and a few entries of ±1, in rows whose numbers are all whole. */
function likeArcs({ matrix, colLower, colUpper, rowLower, rowUpper }: IntegerProgram): Uint8Array {
  const { cols, start, index, value } = matrix;
  const isWholeRow = Uint8Array.from(rowLower, (lower, i) => Number(isWhole(lower) && isWhole(rowUpper[i])));
  for (let k = 0; k < start[cols]; k++) if (!Number.isInteger(value[k])) isWholeRow[index[k]] = 0;
  const isArc = new Uint8Array(cols);
  for (let j = 0; j < cols; j++) {
    let fits = hasUnitEntries(matrix, j) && isWhole(colLower[j]) && isWhole(colUpper[j]);
    for (let k = start[j]; fits && k < start[j + 1]; k++) fits = isWholeRow[index[k]] === 1;
    isArc[j] = Number(fits);
  }
  return isArc;
}

/**
 * Unmarks arcs until the rows can be given signs under which each has at most one +1 and one −1 (Heller and Tompkins). A
 * row with a single arc is only a bound. Members 2i and 2i + 1 of the sets stand for row i and its negative.
 */
function keepNetwork({ matrix }: IntegerProgram, isArc: Uint8Array): void {
  const { rows, cols, start, index, value } = matrix;
  const width = new Int32Array(rows);
  for (let j = 0; j < cols; j++)
    if (isArc[j]) for (let k = start[j]; k < start[j + 1]; k++) width[index[k]]++;
  const signs = new DisjointSets(new Int32Array(2 * rows).fill(1));
  for (let j = 0; j < cols; j++) {
    if (!isArc[j]) continue;
    const ends: number[] = [];
    for (let k = start[j]; k < start[j + 1]; k++)
      if (width[index[k]] > 1) ends.push(2 * index[k] + (value[k] > 0 ? 0 : 1));
    if (ends.length < 2) continue;
    if (ends.length > 2 || signs.root(ends[0]) === signs.root(ends[1])) isArc[j] = 0;
    else {
      signs.join(ends[0], ends[1] ^ 1);
      signs.join(ends[0] ^ 1, ends[1]);
    }
  }
}

/** Undefined unless the network holds every continuous column and most integer ones, and the split then pays. */
export function findImpliedIntegers(program: IntegerProgram): ImpliedIntegers | undefined {
  const { integer, matrix } = program;
  let integers = 0;
  let short = 0;
  for (let j = 0; j < integer.length; j++) {
    integers += integer[j];
    if (integer[j] && hasUnitEntries(matrix, j)) short++;
  }
  if (short <= LEAST_SHARE * integers) return undefined;
  const isArc = likeArcs(program);
  keepNetwork(program, isArc);
  const inMaster = isArc.map((arc) => 1 - arc);
  if (inMaster.some((isKept, j) => isKept && !integer[j])) return undefined;
  if (inMaster.reduce((count, isKept) => count + isKept, 0) > (1 - LEAST_SHARE) * integers) return undefined;
  const parts = partition(matrix, inMaster);
  return estimatePayoff(parts).pays ? { relaxed: { ...program, integer: inMaster }, parts } : undefined;
}
