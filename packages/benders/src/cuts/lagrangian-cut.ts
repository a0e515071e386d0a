import { DUAL_TOLERANCE, RAY_MARGIN, RAY_RESIDUAL } from '@benders-ts/core/backend';
import type { Block } from '../decompose/block.js';
import { OWN_BOUND, type Placement } from '../subproblems/placement.js';
import { CANCELLATION } from '../tolerances.js';
import { type Affine, cleanSum } from './affine.js';

/** Copies a solver's weights on the rows, without rounding noise and those that point at a missing bound. */
export function usableWeights(block: Block, weights: Float64Array, into: Float64Array): void {
  const { rowLower, rowUpper } = block.program;
  let noise = 0;
  for (let i = 0; i < into.length; i++) noise = Math.max(noise, CANCELLATION * Math.abs(weights[i]));
  for (let i = 0; i < into.length; i++) {
    const usable =
      Math.abs(weights[i]) > noise && Number.isFinite(weights[i] > 0 ? rowLower[i] : rowUpper[i]);
    into[i] = usable ? weights[i] : 0;
  }
}

/** Adds `factor` times the bound of column j that `factor` points at: the lower if it is positive. */
function addColumnBound(block: Block, placement: Placement, j: number, factor: number, cut: Affine): boolean {
  const rule = factor > 0 ? placement.lowerRule[j] : placement.upperRule[j];
  if (rule === OWN_BOUND) {
    const bound = factor > 0 ? block.program.colLower[j] : block.program.colUpper[j];
    if (!Number.isFinite(bound)) return false;
    cut.constant += factor * bound;
  } else {
    const rules = factor > 0 ? block.lowerRules : block.upperRules;
    cut.constant += factor * rules.constant[rule];
    cut.addTerms(rules.slopes, rule, factor);
  }
  return true;
}

/** Whether a reduced cost is no more than the solver's tolerance leaves of a zero. */
function isNegligible(
  block: Block,
  cost: Float64Array | undefined,
  weights: Float64Array,
  j: number,
  reduced: number,
): boolean {
  const { start, index, value } = block.program.matrix;
  let terms = cost ? Math.abs(cost[j]) : 0;
  let largestEntry = 0;
  for (let k = start[j]; k < start[j + 1]; k++) {
    terms += Math.abs(value[k] * weights[index[k]]);
    largestEntry = Math.max(largestEntry, Math.abs(value[k]));
  }
  if (cost) return Math.abs(reduced) <= DUAL_TOLERANCE * Math.max(1, terms);
  if (Math.abs(reduced) <= RAY_RESIDUAL * terms) return true;
  return weights.some((weight) => Math.abs(reduced) <= RAY_MARGIN * Math.abs(weight) * largestEntry);
}

/**
 * Both kinds of cut, from weights π on the block's rows:
 *
 *     L(x) = Σᵢ πᵢ (bᵢ − Tᵢ x) + Σⱼ dⱼ βⱼ(x),    d = q − Wᵀπ,
 *
 * where bᵢ and βⱼ are the bounds that the signs of πᵢ and dⱼ point at. By weak duality the block's
 * optimum is at least L(x) for every x and *every* π, so a wrong dual gives a weak cut, never a false
 * one. With the costs q this is the optimality cut θ ≥ L(x). Without, it is the feasibility cut
 * 0 ≥ L(x). Returns false if π proves nothing, because some dⱼ points at a missing bound.
 */
export function lagrangianCut(
  block: Block,
  placement: Placement,
  cost: Float64Array | undefined,
  weights: Float64Array,
  cut: Affine,
): boolean {
  const { rowLower, rowUpper, matrix } = block.program;
  const { start, index, value } = matrix;
  cut.clear();
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    cut.constant += weights[i] * (weights[i] > 0 ? rowLower[i] : rowUpper[i]);
    cut.addTerms(block.links, i, -weights[i]);
  }
  for (let j = 0; j < matrix.cols; j++) {
    let reduced = cost ? cost[j] : 0;
    for (let k = start[j]; k < start[j + 1]; k++) reduced = cleanSum(reduced, -value[k] * weights[index[k]]);
    if (reduced === 0 || addColumnBound(block, placement, j, reduced, cut)) continue;
    if (!isNegligible(block, cost, weights, j, reduced)) return false;
  }
  return Number.isFinite(cut.constant);
}

/** The feasibility cut 0 ≥ lower(x) − upper(x), for a column whose bounds have crossed. */
export function crossingCut(block: Block, placement: Placement, j: number, cut: Affine): void {
  cut.clear();
  addColumnBound(block, placement, j, 1, cut);
  addColumnBound(block, placement, j, -1, cut);
}
