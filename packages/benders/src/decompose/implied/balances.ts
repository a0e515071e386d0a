// A balance is a side of a row that says  Σ a·(covered columns) ≤ Σ b·(covering columns),  with no constant and no master
// term, over columns whose lower bound is 0. A depot's "in = out" is two of them. Balance 2i is the lower side of row
// i, and 2i + 1 the upper.
import type { Block } from '../../api/workload.js';

/** A chain of balances is followed this far, which covers a few echelons and a year of monthly stocks. */
const LONGEST_CHAIN = 16;

/** The side of a row that raising a column with this entry helps to satisfy. If it is a balance, the column covers there. */
export function helpedSide(row: number, entry: number): number {
  return 2 * row + (entry > 0 ? 0 : 1);
}

/** 1 for each side that is a balance. Undefined if there is none. */
export function findBalances({ program, links }: Block): Uint8Array | undefined {
  const { rows, cols, start, index } = program.matrix;
  const isBalance = new Uint8Array(2 * rows);
  for (let i = 0; i < rows; i++) {
    if (links.start[i] < links.start[i + 1]) continue;
    isBalance[2 * i] = Number(program.rowLower[i] === 0);
    isBalance[2 * i + 1] = Number(program.rowUpper[i] === 0);
  }
  if (!isBalance.includes(1)) return undefined;
  for (let j = 0; j < cols; j++) {
    if (program.colLower[j] === 0) continue;
    for (let k = start[j]; k < start[j + 1]; k++) isBalance.fill(0, 2 * index[k], 2 * index[k] + 2);
  }
  return isBalance;
}

/**
 * 1 for each balance that never keeps a covering column from falling, since the covered ones can fall with it. They cost
 * no more for that, and help no other row but balances of this kind. A depot that ships less can order less.
 */
export function yieldingBalances({ program, lowerRules }: Block, isBalance: Uint8Array): Uint8Array {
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
