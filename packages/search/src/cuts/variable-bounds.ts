import type { Box } from '../domain/domain.js';
import type { Model } from '../model.js';
import type { Row } from '../relaxation/row.js';
import { CLEAR_VIOLATION } from '../tolerances.js';

/** A row such as y ≤ u·x, on one continuous column, whose coefficient is given, and one integer column. */
export interface VariableBound {
  readonly row: Row;
  readonly coefficient: number;
}

/** Putting u·x − slack for y is what lets rounding find flow covers. */
export class VariableBounds {
  private readonly ofCol = new Map<number, VariableBound[]>();
  readonly rows = new Set<Row>();

  constructor({ rows, program: { integer } }: Model) {
    for (const row of rows) {
      const { index, value } = row;
      if (index.length !== 2 || integer[index[0]] === integer[index[1]]) continue;
      const k = integer[index[0]] ? 1 : 0;
      if (value[k] === 0) continue;
      const bounds = this.ofCol.get(index[k]) ?? [];
      bounds.push({ row, coefficient: value[k] });
      this.ofCol.set(index[k], bounds);
      this.rows.add(row);
    }
  }

  /** The variable bound that the column is nearest to, unless a plain bound is nearer. A tie goes by the column's weight, to the bound whose slack rounding will drop. */
  nearest(col: number, weight: number, x: Float64Array, box: Box): VariableBound | undefined {
    let best: VariableBound | undefined;
    let least = plainDistance(col, x, box) + (weight < 0 ? CLEAR_VIOLATION : -CLEAR_VIOLATION);
    for (const bound of this.ofCol.get(col) ?? []) {
      const distance = distanceTo(bound, x);
      if (distance < least) {
        least = distance;
        best = bound;
      }
    }
    return best;
  }

  /** How far the column is from its nearest bound of either kind. */
  distance(col: number, x: Float64Array, box: Box): number {
    const bound = this.nearest(col, 0, x, box);
    return bound ? distanceTo(bound, x) : plainDistance(col, x, box);
  }
}

function plainDistance(col: number, x: Float64Array, { lower, upper }: Box): number {
  return Math.min(x[col] - lower[col], upper[col] - x[col]);
}

function distanceTo({ row, coefficient }: VariableBound, x: Float64Array): number {
  return (-row.violation(x) * row.scale) / Math.abs(coefficient);
}
