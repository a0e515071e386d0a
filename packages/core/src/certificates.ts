import type { Constraints, LinearProgram } from './problem.js';
import { activities } from './sparse.js';
import { CANCELLED_WEIGHT, DUAL_TOLERANCE, RAY_MARGIN, RAY_RESIDUAL } from './tolerances.js';

/**
 * The Lagrangian min (c − Aᵀy)ᵀx + yᵀr, over x and the row activities r within their bounds, and the
 * sum of the sizes of its terms. A weight on a missing row bound is taken as 0, and so is a reduced
 * cost on a missing column bound that `negligible` accepts.
 */
function lagrangian(
  constraints: Constraints,
  cost: Float64Array | undefined,
  weights: Float64Array,
  negligible: (reducedCost: number, termSize: number, largestEntry: number) => boolean,
): { value: number; size: number } {
  const { start, index, value: entry, cols } = constraints.matrix;
  const y = weights.slice();
  let value = 0;
  let size = 0;
  for (let i = 0; i < y.length; i++) {
    const bound = y[i] > 0 ? constraints.rowLower[i] : constraints.rowUpper[i];
    if (!Number.isFinite(bound)) y[i] = 0;
    else {
      value += y[i] * bound;
      size += Math.abs(y[i] * bound);
    }
  }
  for (let j = 0; j < cols; j++) {
    let reduced = cost ? cost[j] : 0;
    let termSize = Math.abs(reduced);
    let largestEntry = 0;
    for (let k = start[j]; k < start[j + 1]; k++) {
      const term = entry[k] * y[index[k]];
      reduced -= term;
      termSize += Math.abs(term);
      largestEntry = Math.max(largestEntry, Math.abs(entry[k]));
    }
    if (reduced === 0) continue;
    const bound = reduced > 0 ? constraints.colLower[j] : constraints.colUpper[j];
    if (Number.isFinite(bound)) {
      value += reduced * bound;
      size += (Math.abs(reduced) + CANCELLED_WEIGHT * termSize) * Math.abs(bound);
    } else if (!negligible(Math.abs(reduced), termSize, largestEntry)) return { value: -Infinity, size };
  }
  return { value: Number.isNaN(value) ? -Infinity : value, size };
}

function largestSize(vector: Float64Array): number {
  return vector.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
}

/** The lower bound on the optimum that these duals prove. It is valid whatever they are, and may be −∞. */
export function dualBound(program: LinearProgram, rowDuals: Float64Array): number {
  const negligible = (reduced: number, terms: number): boolean =>
    reduced <= DUAL_TOLERANCE * Math.max(1, terms);
  return lagrangian(program, program.cost, rowDuals, negligible).value;
}

function crosses(lower: Float64Array, upper: Float64Array): boolean {
  for (let k = 0; k < lower.length; k++) if (lower[k] > upper[k]) return true;
  return false;
}

export function hasCrossedBounds({ colLower, colUpper, rowLower, rowUpper }: Constraints): boolean {
  return crosses(colLower, colUpper) || crosses(rowLower, rowUpper);
}

/** Whether the constraints have no point, going by this Farkas ray or by crossed bounds. */
export function provesInfeasible(constraints: Constraints, farkas: Float64Array): boolean {
  if (hasCrossedBounds(constraints)) return true;
  const noise = RAY_MARGIN * largestSize(farkas);
  const negligible = (reduced: number, terms: number, largestEntry: number): boolean =>
    reduced <= RAY_RESIDUAL * terms + noise * largestEntry;
  const { value, size } = lagrangian(constraints, undefined, farkas, negligible);
  return value > RAY_MARGIN * size;
}

/** Whether the cost falls along `ray` while no bound ever stops it. That a point exists is not checked. */
export function isImprovingRay(program: LinearProgram, ray: Float64Array): boolean {
  const noise = RAY_MARGIN * largestSize(ray);
  const blocked = (step: number, lower: number, upper: number, slack: number): boolean =>
    (step < -slack && lower > -Infinity) || (step > slack && upper < Infinity);
  let slope = 0;
  let size = 0;
  for (let j = 0; j < ray.length; j++) {
    if (blocked(ray[j], program.colLower[j], program.colUpper[j], noise)) return false;
    slope += program.cost[j] * ray[j];
    size += Math.abs(program.cost[j] * ray[j]);
  }
  const { activity, largestTerm } = activities(program.matrix, ray);
  const leaves = activity.some((step, i) =>
    blocked(step, program.rowLower[i], program.rowUpper[i], RAY_RESIDUAL * largestTerm[i] + noise),
  );
  return !leaves && slope < -RAY_MARGIN * size;
}
