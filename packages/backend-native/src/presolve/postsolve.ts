import type { PackedLists } from '../matrix/packed-lists.js';

/** A solution in the original numbering. Undoing a reduction fills in what that reduction removed. */
export interface Solution {
  readonly x: Float64Array;
  readonly rowDuals: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** Turns an optimal solution of the program after a reduction into one of the program before it. */
export type Undo = (solution: Solution) => void;

/** A row or column as it is now, as index and value in turns. */
export function remember({ start, end, index, value }: PackedLists, list: number): number[] {
  const entries: number[] = [];
  for (let k = start[list]; k < end[list]; k++) entries.push(index[k], value[k]);
  return entries;
}

export function product(entries: readonly number[], vector: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < entries.length; k += 2) sum += entries[k + 1] * vector[entries[k]];
  return sum;
}
