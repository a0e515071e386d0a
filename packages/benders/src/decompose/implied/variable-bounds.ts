import type { SparseMatrix } from '@benders-ts/core';
import type { Block } from '../../api/workload.js';
import { combine, type Indicators, scaled, type VariableBound } from './indicators.js';
import type { Reach } from './row-ceilings.js';

/** A bound on the column if its entry is positive, and otherwise on its distance from its upper bound. */
function boundOnTerm(col: number, entry: number, { master, own }: Indicators): VariableBound | undefined {
  if (entry > 0) return own[col];
  return master.integer[col] && Number.isInteger(master.colUpper[col])
    ? { cols: [~col], rooms: [1] }
    : undefined;
}

/**
 * A variable bound on `constant` plus `sign` times the master terms in one column of a block's links or slopes. There is
 * one only if that sum is never negative, and is 0 with each column at the bound that makes it least.
 */
function boundOnTerms(
  { start, index, value }: SparseMatrix,
  at: number,
  sign: number,
  constant: number,
  linking: Int32Array,
  indicators: Indicators,
): VariableBound | undefined {
  const first = start[at];
  const end = start[at + 1];
  let least = constant;
  for (let k = first; k < end; k++)
    if (sign * value[k] < 0) least += sign * value[k] * indicators.master.colUpper[linking[index[k]]];
  if (least !== 0) return undefined;
  if (end === first + 1) {
    const bound = boundOnTerm(linking[index[first]], sign * value[first], indicators);
    return bound && scaled(bound, Math.abs(value[first]));
  }
  const bounds: (VariableBound | undefined)[] = [];
  for (let k = first; k < end; k++) bounds.push(boundOnTerm(linking[index[k]], sign * value[k], indicators));
  return combine(bounds, Array.from(value.subarray(first, end), Math.abs));
}

/** How far row i's block terms may pass `from`, upwards if `side` is 1 and downwards if it is −1. */
export function roomInRow(
  { program, links, linking }: Block,
  i: number,
  side: number,
  from: number,
  indicators: Indicators,
): VariableBound | undefined {
  const constant = side > 0 ? program.rowUpper[i] - from : from - program.rowLower[i];
  return Number.isFinite(constant) ? boundOnTerms(links, i, -side, constant, linking, indicators) : undefined;
}

/** `side` · Σ a·y ≤ the bound, over a row's block columns y, counted from the bounds at which that sum is least. */
export interface RowBound extends VariableBound {
  readonly side: number;
}

/** For each row its variable bound, if the row holds its block columns at their bounds while that is 0. */
export function rowBounds(
  block: Block,
  { least, most }: Reach,
  indicators: Indicators,
): (RowBound | undefined)[] {
  const { start } = block.links;
  return Array.from(least, (_, i) => {
    if (start[i] === start[i + 1]) return undefined;
    const above = roomInRow(block, i, 1, least[i], indicators);
    const bound = above ?? roomInRow(block, i, -1, most[i], indicators);
    return bound && { cols: bound.cols, rooms: bound.rooms, side: above ? 1 : -1 };
  });
}

/** The variable bound of an upper rule of the form y ≤ Σ M · open, or y ≤ M · (1 − closed). */
export function ruleBound(
  { upperRules, linking }: Block,
  rule: number,
  indicators: Indicators,
): VariableBound | undefined {
  return boundOnTerms(upperRules.slopes, rule, 1, upperRules.constant[rule], linking, indicators);
}
