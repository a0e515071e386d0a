// What a closed depot can neither take in nor hold, it cannot send out. So where the same integer columns bound all the
// covering columns of a balance, they bound the covered ones too.
import type { SparseMatrix } from '@benders-ts/core';
import { transpose } from '@benders-ts/core/backend';
import type { Block } from '../../api/workload.js';
import type { Balances } from './balances.js';
import type { Indicators, VariableBound } from './indicators.js';
import { helpedSide } from './row-ceilings.js';
import { type RowBound, ruleBound } from './variable-bounds.js';

/** Σ weights[k] · y[cols[k]] ≤ bound, with positive weights. */
interface Capacity {
  readonly cols: readonly number[];
  readonly weights: readonly number[];
  readonly bound: VariableBound;
}

/** Whether some balance has a variable bound on each covering column, and a covered column with none. */
export function mayPassOn(
  { cols, start, index, value }: SparseMatrix,
  { isBalance }: Balances,
  isBounded: Uint8Array,
): boolean {
  const hasLooseCover = new Uint8Array(isBalance.length);
  for (let j = 0; j < cols; j++) {
    if (isBounded[j]) continue;
    for (let k = start[j]; k < start[j + 1]; k++) hasLooseCover[helpedSide(index[k], value[k])] = 1;
  }
  // The columns that cover one side of a row are the covered ones of the other.
  for (let side = 0; side < isBalance.length; side++)
    if (isBalance[side] && !hasLooseCover[side] && hasLooseCover[side ^ 1]) return true;
  return false;
}

/** The rules and rows with a variable bound, each over those of its columns that the bound holds at 0. */
export function capacitiesOf(
  block: Block,
  bounds: readonly (RowBound | undefined)[],
  indicators: Indicators,
): Capacity[] {
  const { start, index, value, cols } = block.program.matrix;
  const ofRow = bounds.map((bound) => bound && { cols: [] as number[], weights: [] as number[], bound });
  for (let j = 0; j < cols; j++) {
    if (block.program.colLower[j] !== 0) continue;
    for (let k = start[j]; k < start[j + 1]; k++) {
      const capacity = ofRow[index[k]];
      if (!capacity || capacity.bound.side * value[k] < 0) continue;
      capacity.cols.push(j);
      capacity.weights.push(Math.abs(value[k]));
    }
  }
  const ofRule = Array.from(block.upperRules.col, (col, rule) => {
    const bound = ruleBound(block, rule, indicators);
    return bound && { cols: [col], weights: [1], bound };
  });
  return [...ofRule, ...ofRow].filter((capacity) => capacity !== undefined);
}

function siteOf({ cols }: VariableBound): number | string {
  return cols.length === 1 ? cols[0] : cols.join();
}

/** The capacities, in lists whose bounds have the same columns. */
function bySite(capacities: readonly Capacity[]): Iterable<Capacity[]> {
  const lists = new Map<number | string, Capacity[]>();
  for (const capacity of capacities) {
    const key = siteOf(capacity.bound);
    if (!lists.get(key)?.push(capacity)) lists.set(key, [capacity]);
  }
  return lists.values();
}

/** The capacity of a balance's covered columns, given each covering column's capacity and its weight there. */
function coveredBy(
  { start, index, value }: SparseMatrix,
  side: number,
  owners: readonly Capacity[],
  weightIn: Float64Array,
  byMaster: VariableBound | undefined,
): Capacity {
  const row = side >> 1;
  const cols: number[] = [];
  const weights: number[] = [];
  const ratios = new Map<Capacity, number>();
  for (let k = start[row]; k < start[row + 1]; k++) {
    const j = index[k];
    const size = Math.abs(value[k]);
    if (helpedSide(row, value[k]) === side)
      ratios.set(owners[j], Math.max(ratios.get(owners[j]) ?? 0, size / weightIn[j]));
    else {
      cols.push(j);
      weights.push(size);
    }
  }
  const parts = [...ratios];
  const site = parts[0][0].bound.cols;
  const rooms = site.map((_, t) =>
    parts.reduce((sum, [{ bound }, ratio]) => sum + ratio * bound.rooms[t], byMaster?.rooms[t] ?? 0),
  );
  return { cols, weights, bound: { cols: site, rooms } };
}

/** The further capacities that these give through a block's balances. */
export function passedOn(
  matrix: SparseMatrix,
  { isBalance, byMaster }: Balances,
  given: readonly Capacity[],
): Capacity[] {
  const { start, index, value } = matrix;
  const covering = new Int32Array(isBalance.length);
  for (let k = 0; k < start[matrix.cols]; k++) covering[helpedSide(index[k], value[k])]++;
  const isOpen = isBalance.slice();
  const owners = new Array<Capacity>(matrix.cols);
  const weightIn = new Float64Array(matrix.cols);
  // The site that last met each column and each balance, and how many of the balance's covering columns it bounds.
  const colSite = new Int32Array(matrix.cols);
  const sideSite = new Int32Array(isBalance.length);
  const bounded = new Int32Array(isBalance.length);
  const found: Capacity[] = [];
  let byRow: SparseMatrix | undefined;
  let site = 0;
  const meet = (j: number, queue: Capacity[]): void => {
    for (let k = start[j]; k < start[j + 1]; k++) {
      const side = helpedSide(index[k], value[k]);
      if (!isOpen[side]) continue;
      bounded[side] = sideSite[side] === site ? bounded[side] + 1 : 1;
      sideSite[side] = site;
      if (bounded[side] < covering[side]) continue;
      const masterPart = byMaster.get(side);
      if (masterPart && siteOf(masterPart) !== siteOf(owners[j].bound)) continue;
      isOpen[side] = isOpen[side ^ 1] = 0;
      byRow ??= transpose(matrix);
      const capacity = coveredBy(byRow, side, owners, weightIn, masterPart);
      found.push(capacity);
      queue.push(capacity);
    }
  };
  for (const queue of bySite(given)) {
    site++;
    for (const capacity of queue) {
      for (let at = 0; at < capacity.cols.length; at++) {
        const j = capacity.cols[at];
        if (colSite[j] === site) continue;
        colSite[j] = site;
        owners[j] = capacity;
        weightIn[j] = capacity.weights[at];
        meet(j, queue);
      }
    }
  }
  return found;
}
