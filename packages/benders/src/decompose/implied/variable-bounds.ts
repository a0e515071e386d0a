import type { SparseMatrix } from '@benders-ts/core';
import { type IntegerProgram, rowsOf } from '@benders-ts/core/backend';
import type { Block } from '../../api/workload.js';
import type { Reach } from './row-ceilings.js';

/** The bound Σ rooms[k] · x[cols[k]], over integer master columns with a lower bound of 0. It is 0 while they all are. */
export interface VariableBound {
  readonly cols: readonly number[];
  readonly rooms: readonly number[];
}

/** For each master column, a variable bound on it. */
export type Indicators = readonly (VariableBound | undefined)[];

/** A site has a few sizes, or periods in which to build. A longer sum is a total, and is hardly ever 0. */
const MOST_TERMS = 16;
/** A budget may draw on a continuous capacity, which an integer column switches on. */
const INDICATOR_DEPTH = 2;

/** Bounds a positive combination of master columns, if each has a bound. */
function combine(
  indicators: Indicators,
  cols: readonly number[],
  factors: readonly number[],
): VariableBound | undefined {
  const rooms = new Map<number, number>();
  for (const [k, col] of cols.entries()) {
    const bound = indicators[col];
    if (!bound || !(factors[k] > 0)) return undefined;
    for (const [t, own] of bound.cols.entries())
      rooms.set(own, (rooms.get(own) ?? 0) + factors[k] * bound.rooms[t]);
    if (rooms.size > MOST_TERMS) return undefined;
  }
  return rooms.size > 0 ? { cols: [...rooms.keys()], rooms: [...rooms.values()] } : undefined;
}

function scaled({ cols, rooms }: VariableBound, factor: number): VariableBound {
  return { cols, rooms: rooms.map((room) => factor * room) };
}

/**
 * An integer column is its own indicator. A capacity, a stock or a budget has one if a row says that it is, perhaps
 * with others, at most Σ size · built. Of several such rows, the one with the fewest terms counts.
 */
export function findIndicators(master: IntegerProgram): Indicators {
  const { integer, colLower } = master;
  const indicators: (VariableBound | undefined)[] = Array.from(integer, (isInteger, col) =>
    isInteger && colLower[col] === 0 ? { cols: [col], rooms: [1] } : undefined,
  );
  const rows = rowsOf(master).filter(({ index }) => index.some((col) => !integer[col]));
  const readSide = (index: Int32Array, value: Float64Array, sign: number): void => {
    const places = [...index.keys()];
    const held = places.filter((k) => sign * value[k] > 0);
    const sizes = places.filter((k) => sign * value[k] < 0);
    if (!held.every((k) => colLower[index[k]] >= 0)) return;
    const bound = combine(
      indicators,
      sizes.map((k) => index[k]),
      sizes.map((k) => -sign * value[k]),
    );
    if (!bound) return;
    for (const k of held) {
      const isShorter = bound.cols.length < (indicators[index[k]]?.cols.length ?? Infinity);
      if (isShorter && !integer[index[k]]) indicators[index[k]] = scaled(bound, sign / value[k]);
    }
  };
  for (let depth = 0; depth < INDICATOR_DEPTH; depth++) {
    for (const { index, value, lower, upper } of rows) {
      if (upper === 0) readSide(index, value, 1);
      if (lower === 0) readSide(index, value, -1);
    }
  }
  return indicators;
}

/** Bounds `sign` times the master terms in one column of a block's links or slopes. */
function boundOnTerms(
  { start, index, value }: SparseMatrix,
  at: number,
  sign: number,
  linking: Int32Array,
  indicators: Indicators,
): VariableBound | undefined {
  const [first, end] = [start[at], start[at + 1]];
  if (end === first + 1) {
    const bound = indicators[linking[index[first]]];
    return bound && sign * value[first] > 0 ? scaled(bound, sign * value[first]) : undefined;
  }
  const cols = Array.from(index.subarray(first, end), (place) => linking[place]);
  return combine(
    indicators,
    cols,
    Array.from(value.subarray(first, end), (a) => sign * a),
  );
}

/** `side` · Σ a·y ≤ the bound, over a row's block columns y, counted from the bounds at which that sum is least. */
export interface RowBound extends VariableBound {
  readonly side: number;
}

/** For each row its variable bound, if the row holds its block columns at their bounds while that is 0. */
export function rowBounds(
  { program, links, linking }: Block,
  { least, most }: Reach,
  indicators: Indicators,
): (RowBound | undefined)[] {
  return Array.from(least, (_, i) => {
    if (links.start[i] === links.start[i + 1]) return undefined;
    const side = links.value[links.start[i]] < 0 ? 1 : -1;
    const shut = side > 0 ? least[i] === program.rowUpper[i] : most[i] === program.rowLower[i];
    const bound = shut ? boundOnTerms(links, i, -side, linking, indicators) : undefined;
    return bound && { ...bound, side };
  });
}

/** The variable bound of an upper rule of the form y ≤ Σ M · x. */
export function ruleBound(
  { upperRules, linking }: Block,
  rule: number,
  indicators: Indicators,
): VariableBound | undefined {
  return upperRules.constant[rule] === 0
    ? boundOnTerms(upperRules.slopes, rule, 1, linking, indicators)
    : undefined;
}
