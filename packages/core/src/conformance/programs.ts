import type { IntegerProgram, SparseRow } from '../problem.js';
import { fromRows } from '../sparse.js';

/** `[cost, lower, upper]`, and then `'integer'` if the column must be whole. */
export type Column = readonly [number, number, number, 'integer'?];

/** `[lower, coefficients, upper]`. */
export type Row = readonly [number, readonly number[], number];

export const INF = Infinity;

export function sparseRow([lower, terms, upper]: Row): SparseRow {
  const index = Int32Array.from(terms.keys()).filter((j) => terms[j] !== 0);
  return { index, value: Float64Array.from(index, (j) => terms[j]), lower, upper };
}

export function program(cols: readonly Column[], rows: readonly Row[]): IntegerProgram {
  return {
    cost: Float64Array.from(cols, (col) => col[0]),
    colLower: Float64Array.from(cols, (col) => col[1]),
    colUpper: Float64Array.from(cols, (col) => col[2]),
    integer: Uint8Array.from(cols, (col) => (col[3] ? 1 : 0)),
    ...fromRows(rows.map(sparseRow), cols.length),
  };
}

/** Whole numbers from `low` to `high`, the same for the same seed. */
function dice(seed: number): (low: number, high: number) => number {
  let state = 1 + ((seed * 7919) % 2147483646);
  return (low, high) => {
    state = (state * 48271) % 2147483647;
    return low + (state % (high - low + 1));
  };
}

function sumOfProducts(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, entry, j) => sum + entry * b[j], 0);
}

/**
 * A linear program built around a point and duals that are complementary, so that its optimum is known
 * without a solver. Many bounds are tight with a zero multiplier, which makes it degenerate.
 */
export function plantedProgram(seed: number, rowCount: number, colCount: number): [IntegerProgram, number] {
  const roll = dice(seed);
  const boundsAround = (at: number, multiplier: number): [number, number] => [
    multiplier > 0 ? at : [-INF, at, at - 2][roll(0, 2)],
    multiplier < 0 ? at : [INF, at, at + 3][roll(0, 2)],
  ];
  const multiplier = (): number => roll(0, 1) * roll(-3, 3);
  const x = Array.from({ length: colCount }, () => roll(-2, 2));
  const duals = Array.from({ length: rowCount }, multiplier);
  const matrix = duals.map(() => x.map(() => (roll(0, 2) === 0 ? roll(-5, 5) : 0)));
  const rows = matrix.map((terms, i): Row => {
    const [lower, upper] = boundsAround(sumOfProducts(terms, x), duals[i]);
    return [lower, terms, upper];
  });
  const cols = x.map((at, j): Column => {
    const reduced = multiplier();
    const column = matrix.map((terms) => terms[j]);
    return [reduced + sumOfProducts(column, duals), ...boundsAround(at, reduced)];
  });
  const costs = cols.map(([cost]) => cost);
  return [program(cols, rows), sumOfProducts(costs, x)];
}

/** A program in a few boxed integer columns, and its optimum by trying every point. Infinity if none. */
export function enumeratedProgram(seed: number): [IntegerProgram, number] {
  const roll = dice(seed);
  const cols = Array.from(
    { length: roll(2, 5) },
    (): Column => [roll(-9, 9), roll(-2, 0), roll(0, 2), 'integer'],
  );
  const rows = Array.from({ length: roll(1, 4) }, (): Row => {
    const lower = roll(-8, 6) / 2;
    return [lower, cols.map(() => roll(-6, 6)), roll(0, 1) ? INF : lower + roll(0, 4)];
  });
  const bestFrom = (x: number[]): number => {
    if (x.length === cols.length) {
      const meets = ([lower, terms, upper]: Row): boolean =>
        sumOfProducts(terms, x) >= lower && sumOfProducts(terms, x) <= upper;
      return rows.every(meets) ? cols.reduce((sum, [cost], j) => sum + cost * x[j], 0) : INF;
    }
    const [, lower, upper] = cols[x.length];
    return Math.min(...Array.from({ length: upper - lower + 1 }, (_, k) => bestFrom([...x, lower + k])));
  };
  return [program(cols, rows), bestFrom([])];
}

/**
 * Cornuéjols and Dawande's market split: meet several equations in binary columns, at a price for each
 * unit missed. Points abound and a planted one costs 0, but a tree needs hours to find that one.
 */
export function marketSplit(): IntegerProgram {
  const [equations, choices] = [7, 60];
  const roll = dice(1);
  const planted = Array.from({ length: choices }, () => roll(0, 1));
  const misses = Array.from({ length: 2 * equations }, (): Column => [1, 0, INF]);
  const rows = Array.from({ length: equations }, (_, i): Row => {
    const terms = planted.map(() => roll(0, 99));
    const total = sumOfProducts(terms, planted);
    return [total, [...terms, ...misses.map((_, k) => (k === 2 * i ? 1 : k === 2 * i + 1 ? -1 : 0))], total];
  });
  return program([...planted.map((): Column => [0, 0, 1, 'integer']), ...misses], rows);
}
