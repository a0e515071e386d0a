import { type Constraints, INTEGRALITY_TOLERANCE, type SparseRow } from '@benders-ts/core/backend';

/** The columns among `cols` that can move, if each of them is whole and has two values. Else undefined. */
export function binaryCols(
  box: Pick<Constraints, 'colLower' | 'colUpper'> & { readonly integer: Uint8Array },
  cols: Iterable<number>,
): number[] | undefined {
  const moving = [...cols].filter((j) => box.colLower[j] < box.colUpper[j]);
  const isBinary = (j: number): boolean =>
    box.integer[j] === 1 &&
    Math.floor(box.colUpper[j] + INTEGRALITY_TOLERANCE) -
      Math.ceil(box.colLower[j] - INTEGRALITY_TOLERANCE) <=
      1;
  return moving.every(isBinary) ? moving : undefined;
}

/**
 * Lifts a valid cut by `rise` at one binary point x̂, and at no other:
 *
 *     cut(x) ≥ lower + rise · (1 − distance(x, x̂)),
 *
 * where the distance counts the columns of `binaries` that differ. This is the cut of Laporte and
 * Louveaux with any cut in place of their constant bound, so it keeps that cut's slope. From the empty
 * cut 0 ≥ 0 it makes the one that rules x̂ out.
 */
export function liftedAt(
  cut: SparseRow,
  rise: number,
  point: Float64Array,
  binaries: readonly number[],
  colLower: Float64Array,
): SparseRow {
  const terms = new Map<number, number>(binaries.map((j) => [j, 0]));
  for (let k = 0; k < cut.index.length; k++) terms.set(cut.index[k], cut.value[k]);
  let lower = cut.lower + rise;
  for (const j of binaries) {
    const away = point[j] - 1 < colLower[j] - INTEGRALITY_TOLERANCE ? rise : -rise;
    terms.set(j, (terms.get(j) ?? 0) + away);
    lower += away * point[j];
  }
  return {
    index: Int32Array.from(terms.keys()),
    value: Float64Array.from(terms.values()),
    lower,
    upper: Infinity,
  };
}

export const EMPTY_CUT: SparseRow = {
  index: new Int32Array(0),
  value: new Float64Array(0),
  lower: 0,
  upper: Infinity,
};
