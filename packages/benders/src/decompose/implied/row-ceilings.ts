import type { IntegerProgram } from '@benders-ts/core/backend';
import type { Block } from '../../api/workload.js';

/** The least and the most that the terms of each row can add up to. */
export interface Reach {
  readonly least: Float64Array;
  readonly most: Float64Array;
}

export function blockReach({ program }: Block): Reach {
  const { rows, cols, start, index, value } = program.matrix;
  const least = new Float64Array(rows);
  const most = new Float64Array(rows);
  for (let j = 0; j < cols; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) {
      least[index[k]] += value[k] * (value[k] > 0 ? program.colLower[j] : program.colUpper[j]);
      most[index[k]] += value[k] * (value[k] > 0 ? program.colUpper[j] : program.colLower[j]);
    }
  }
  return { least, most };
}

export function withMasterTerms(reach: Reach, { links, linking }: Block, master: IntegerProgram): Reach {
  const least = reach.least.slice();
  const most = reach.most.slice();
  for (let i = 0; i < links.cols; i++) {
    for (let k = links.start[i]; k < links.start[i + 1]; k++) {
      const a = links.value[k];
      const col = linking[links.index[k]];
      least[i] += a * (a > 0 ? master.colLower[col] : master.colUpper[col]);
      most[i] += a * (a > 0 ? master.colUpper[col] : master.colLower[col]);
    }
  }
  return { least, most };
}

/** The side of a row that raising a column with this entry helps to satisfy: 2·row for the lower, and one more for the upper. */
export function helpedSide(row: number, entry: number): number {
  return 2 * row + (entry > 0 ? 0 : 1);
}

/**
 * An upper bound on column j, whose lower bound is 0, that keeps some optimum. Either a row implies it, or j
 * has a cost and at that value satisfies by itself every row that raising it helps to satisfy, other than the
 * balances that yield.
 */
export function rowCeiling(
  { program }: Block,
  { least, most }: Reach,
  j: number,
  yields?: Uint8Array,
): number {
  const { start, index, value } = program.matrix;
  let room = program.colUpper[j];
  let enough = program.cost[j] >= 0 ? 0 : Infinity;
  for (let k = start[j]; k < start[j + 1]; k++) {
    const i = index[k];
    const a = value[k];
    const others = a > 0 ? least[i] : most[i];
    const helped = a > 0 ? program.rowLower[i] : program.rowUpper[i];
    const filled = a > 0 ? program.rowUpper[i] : program.rowLower[i];
    if (Number.isFinite(filled)) room = Math.min(room, (filled - others) / a);
    if (Number.isFinite(helped) && !yields?.[helpedSide(i, a)])
      enough = Math.max(enough, (helped - others) / a);
  }
  return Math.min(room, enough);
}
