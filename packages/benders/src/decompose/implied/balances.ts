// A balance is a side of a row that says  Σ a·(covered columns) ≤ Σ b·(covering columns),  over columns whose lower
// bound is 0. A depot's "in = out" is two of them. Master terms with a variable bound may cover too, as in
// "output ≤ overtime + capacity · open". Balance 2i is the lower side of row i, and 2i + 1 the upper.
import type { Block } from '../../api/workload.js';
import type { Indicators, VariableBound } from './indicators.js';
import { helpedSide, type Reach } from './row-ceilings.js';
import { roomInRow } from './variable-bounds.js';

/** A chain of balances is followed this far, which covers a few echelons and a year of monthly stocks. */
const LONGEST_CHAIN = 16;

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
  const isHeld = Uint8Array.from(program.cost, (cost) => Number(cost < 0));
  for (const j of lowerRules.col) isHeld[j] = 1;
  let yields = new Uint8Array(isBalance.length);
  const needs = (k: number): number => {
    const bound = value[k] > 0 ? program.rowLower[index[k]] : program.rowUpper[index[k]];
    return Number.isFinite(bound) && !yields[helpedSide(index[k], value[k])] ? 1 : 0;
  };
  for (let link = 0; link < LONGEST_CHAIN; link++) {
    const next = isBalance.slice();
    for (let j = 0; j < cols; j++) {
      let needed = isHeld[j];
      for (let k = start[j]; k < start[j + 1]; k++) needed += needs(k);
      for (let k = start[j]; k < start[j + 1]; k++)
        if (needed > needs(k)) next[helpedSide(index[k], -value[k])] = 0;
    }
    if (next.every((flag, side) => flag === yields[side])) break;
    yields = next;
  }
  return yields;
}
