// A balance is a side of a row that says  Σ a·(covered columns) ≤ Σ b·(covering columns),  over columns whose lower
// bound is 0. A depot's "in = out" is two of them. Master terms with a variable bound may cover too, as in
// "output ≤ overtime + capacity · open". Balance 2i is the lower side of row i, and 2i + 1 the upper.
import { transpose } from '@benders-ts/core/backend';
import type { Block } from '../../api/workload.js';
import type { Indicators, VariableBound } from './indicators.js';
import { helpedSide, type Reach } from './row-ceilings.js';
import { roomInRow } from './variable-bounds.js';

export interface Balances {
  /** 1 for each side that is a balance. */
  readonly isBalance: Uint8Array;
  /** For those with master terms, a bound on what these cover. */
  readonly byMaster: ReadonlyMap<number, VariableBound>;
}

/** Undefined if the block has none. */
export function findBalances(
  block: Block,
  { least, most }: Reach,
  indicators: Indicators,
): Balances | undefined {
  const { program, links } = block;
  const { rows, cols, start, index } = program.matrix;
  const isBalance = new Uint8Array(2 * rows);
  const byMaster = new Map<number, VariableBound>();
  for (let side = 0; side < isBalance.length; side++) {
    const i = side >> 1;
    const isUpper = side & 1;
    if (!(isUpper ? least[i] < 0 : most[i] > 0)) continue;
    const bound =
      links.start[i] < links.start[i + 1] ? roomInRow(block, i, isUpper ? 1 : -1, 0, indicators) : undefined;
    if (bound) byMaster.set(side, bound);
    const isPlain =
      links.start[i] === links.start[i + 1] && (isUpper ? program.rowUpper[i] : program.rowLower[i]) === 0;
    if (bound || isPlain) isBalance[side] = 1;
  }
  if (!isBalance.includes(1)) return undefined;
  for (let j = 0; j < cols; j++) {
    if (program.colLower[j] === 0) continue;
    for (let k = start[j]; k < start[j + 1]; k++) isBalance.fill(0, 2 * index[k], 2 * index[k] + 2);
  }
  return { isBalance, byMaster };
}

/**
 * 1 for each balance that never keeps a covering column from falling, since the covered ones can fall with it. They cost
 * no more for that, and help no other row but balances of this kind. A depot that ships less can order less.
 */
export function yieldingBalances({ program, lowerRules }: Block, { isBalance }: Balances): Uint8Array {
  const { cols, start, index, value } = program.matrix;
  const yields = new Uint8Array(isBalance.length);
  const needs = (k: number): number => {
    const bound = value[k] > 0 ? program.rowLower[index[k]] : program.rowUpper[index[k]];
    return Number.isFinite(bound) && !yields[helpedSide(index[k], value[k])] ? 1 : 0;
  };
  // For each column the reasons why it cannot fall, and for each balance the covered columns that have one elsewhere.
  const reasons = Int32Array.from(program.cost, (cost) => (cost < 0 ? 1 : 0));
  const stuck = new Int32Array(isBalance.length);
  for (const j of lowerRules.col) reasons[j] = 1;
  for (let j = 0; j < cols; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) {
      reasons[j] += needs(k);
      stuck[helpedSide(index[k], -value[k])]++;
    }
  }
  const ready = [...isBalance.keys()].filter((side) => isBalance[side] && stuck[side] === 0);
  const isFreed = new Uint8Array(index.length);
  const review = (j: number): void => {
    if (reasons[j] > 1) return;
    for (let k = start[j]; k < start[j + 1]; k++) {
      if (isFreed[k] || reasons[j] > needs(k)) continue;
      isFreed[k] = 1;
      const side = helpedSide(index[k], -value[k]);
      if (--stuck[side] === 0 && isBalance[side]) ready.push(side);
    }
  };
  for (let j = 0; j < cols; j++) review(j);
  const byRow = transpose(program.matrix);
  for (const side of ready) {
    yields[side] = 1;
    const i = side >> 1;
    for (let k = byRow.start[i]; k < byRow.start[i + 1]; k++) {
      if (helpedSide(i, byRow.value[k]) !== side) continue;
      reasons[byRow.index[k]]--;
      review(byRow.index[k]);
    }
  }
  return yields;
}
