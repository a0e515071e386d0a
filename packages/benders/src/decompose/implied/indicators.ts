import { type IntegerProgram, rowsOf, type SparseRow } from '@benders-ts/core/backend';

/**
 * The bound Σ rooms[k] · z(cols[k]), which is 0 while every z is. Each z is whole and not negative: an integer master
 * column, or for ~col its distance from its upper bound, as with a column that says "closed".
 */
export interface VariableBound {
  readonly cols: readonly number[];
  readonly rooms: readonly number[];
}

type Bounds = readonly (VariableBound | undefined)[];

export interface Indicators {
  readonly master: IntegerProgram;
  /** A bound on each master column. An integer one is its own. */
  readonly own: Bounds;
  /** For a column that counts units, a bound by the binaries that allow any. */
  readonly switches: Bounds;
}

/** A site has a few sizes, or periods in which to build. A longer sum is a total, and is hardly ever 0. */
const MOST_TERMS = 16;
/** A budget may draw on a continuous capacity, which an integer column switches on. */
const INDICATOR_DEPTH = 2;

export function scaled({ cols, rooms }: VariableBound, factor: number): VariableBound {
  return { cols, rooms: rooms.length === 1 ? [factor * rooms[0]] : rooms.map((room) => factor * room) };
}

/** The sum of the bounds with these positive factors. Undefined if one is missing. */
export function combine(bounds: Bounds, factors: readonly number[]): VariableBound | undefined {
  const rooms = new Map<number, number>();
  for (const [k, bound] of bounds.entries()) {
    if (!bound) return undefined;
    for (const [t, col] of bound.cols.entries())
      rooms.set(col, (rooms.get(col) ?? 0) + factors[k] * bound.rooms[t]);
    if (rooms.size > MOST_TERMS) return undefined;
  }
  return rooms.size > 0 ? { cols: [...rooms.keys()], rooms: [...rooms.values()] } : undefined;
}

/**
 * A capacity, a stock, a budget or a count has an indicator if a row says that it is, perhaps with others, at most
 * Σ size · built. Of several such rows, the one with the fewest terms counts.
 */
export function findIndicators(master: IntegerProgram): Indicators {
  const { integer, colLower, colUpper } = master;
  const own: (VariableBound | undefined)[] = Array.from(integer, (isInteger, col) =>
    isInteger && colLower[col] === 0 ? { cols: [col], rooms: [1] } : undefined,
  );
  const switches = new Array<VariableBound | undefined>(own.length).fill(undefined);
  const isBinary = (col: number): boolean => integer[col] === 1 && colUpper[col] <= 1;
  const readSide = ({ index, value }: SparseRow, sign: number): void => {
    const places = [...index.keys()];
    const held = places.filter((k) => sign * value[k] > 0);
    const sizes = places.filter((k) => sign * value[k] < 0);
    const bound = combine(
      sizes.map((k) => own[index[k]]),
      sizes.map((k) => -sign * value[k]),
    );
    if (!bound || !held.every((k) => colLower[index[k]] >= 0)) return;
    for (const k of held) {
      const col = index[k];
      if (integer[col] && (isBinary(col) || !bound.cols.every(isBinary))) continue;
      const known = integer[col] ? switches : own;
      if (bound.cols.length < (known[col]?.cols.length ?? Infinity))
        known[col] = scaled(bound, sign / value[k]);
    }
  };
  const rows = rowsOf(master).filter(({ index }) => !index.every(isBinary));
  for (let depth = 0; depth < INDICATOR_DEPTH; depth++) {
    for (const row of rows) {
      if (row.upper === 0) readSide(row, 1);
      if (row.lower === 0) readSide(row, -1);
    }
  }
  return { master, own, switches };
}

/** The same bound in terms of the binaries behind its counts, if each count has some. */
export function switchedBy(
  { cols, rooms }: VariableBound,
  { switches }: Indicators,
): VariableBound | undefined {
  return cols[0] >= 0 && switches[cols[0]]
    ? combine(
        cols.map((col) => switches[col]),
        rooms,
      )
    : undefined;
}
