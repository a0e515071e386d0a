import { CANCELLED_WEIGHT, DUAL_TOLERANCE, RAY_MARGIN, RAY_RESIDUAL } from '@benders-ts/core/backend';
import type { Box } from '../domain/domain.js';
import type { Row } from './row.js';

/**
 * What weights y on the rows prove over a box, whoever chose them:
 * cᵀx ≥ Σ yᵢ·(the bound of row i on the side of yᵢ) + Σ min(dⱼ·lowerⱼ, dⱼ·upperⱼ), with d = c − Aᵀy.
 * Only rows with a weight are read, which in a master are few.
 */
export class Lagrangian {
  /** d and the proven bound, from the last call of `bound`. */
  readonly reduced: Float64Array;
  value = -Infinity;
  /** The sum of the sizes of the row terms of the last combination. */
  private size = 0;

  constructor(private readonly cost: Float64Array) {
    this.reduced = new Float64Array(cost.length);
  }

  /**
   * A reduced cost within the solver's tolerance that points at a missing bound is charged at
   * `point`, since on a θ of 1e8 it is too much to drop, and then counts as 0.
   */
  bound(rows: readonly Row[], duals: Float64Array, box: Box, point: Float64Array): number {
    const { reduced, cost } = this;
    const { lower, upper } = box;
    reduced.set(cost);
    let value = this.subtractRows(rows, duals);
    let terms: Float64Array | undefined;
    for (let j = 0; j < reduced.length; j++) {
      const d = reduced[j];
      if (d === 0) continue;
      const side = d > 0 ? lower[j] : upper[j];
      if (Math.abs(side) !== Infinity) {
        value += d * side;
        continue;
      }
      if (!(Math.abs(d) <= DUAL_TOLERANCE * Math.max(1, Math.abs(cost[j])))) {
        terms ??= this.termSizes(rows, duals, 0);
        if (!(Math.abs(d) <= DUAL_TOLERANCE * terms[j])) value = -Infinity;
      }
      value += d * point[j];
      reduced[j] = 0;
    }
    this.value = Number.isFinite(value) ? value : -Infinity;
    return this.value;
  }

  /** Whether the weights prove, with c = 0, that 0 exceeds 0: then no point of the box meets the rows. */
  provesEmpty(rows: readonly Row[], farkas: Float64Array, { lower, upper }: Box): boolean {
    const { reduced } = this;
    reduced.fill(0);
    this.value = -Infinity;
    let value = this.subtractRows(rows, farkas);
    let size = this.size;
    const terms = this.termSizes(rows, farkas, RAY_MARGIN / RAY_RESIDUAL);
    for (let j = 0; j < reduced.length; j++) {
      const d = reduced[j];
      if (d === 0) continue;
      const side = d > 0 ? lower[j] : upper[j];
      if (Math.abs(side) !== Infinity) {
        value += d * side;
        size += (Math.abs(d) + CANCELLED_WEIGHT * terms[j]) * Math.abs(side);
      } else if (!(Math.abs(d) <= RAY_RESIDUAL * terms[j])) return false;
    }
    return value > RAY_MARGIN * size;
  }

  /** Takes Aᵀy from `reduced` and returns the row terms. A weight on a missing bound is taken as 0. */
  private subtractRows(rows: readonly Row[], weights: Float64Array): number {
    const { reduced } = this;
    let sum = 0;
    let size = 0;
    for (let i = 0; i < rows.length; i++) {
      const y = weights[i];
      if (y === 0) continue;
      const { index, value, lower, upper } = rows[i];
      const side = y > 0 ? lower : upper;
      if (Math.abs(side) === Infinity) continue;
      sum += y * side;
      size += Math.abs(y * side);
      for (let k = 0; k < index.length; k++) reduced[index[k]] -= y * value[k];
    }
    this.size = size;
    return sum;
  }

  /** Σ|yᵢ·aᵢⱼ| for each column, where a weight in use counts as at least `floor` of the largest. */
  private termSizes(rows: readonly Row[], weights: Float64Array, floor: number): Float64Array {
    const least = floor * weights.reduce((largest, y) => Math.max(largest, Math.abs(y)), 0);
    const terms = new Float64Array(this.cost.length);
    rows.forEach(({ index, value }, i) => {
      if (weights[i] === 0) return;
      const weight = Math.max(least, Math.abs(weights[i]));
      for (let k = 0; k < index.length; k++) terms[index[k]] += weight * Math.abs(value[k]);
    });
    return terms;
  }
}
