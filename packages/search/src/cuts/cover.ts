import { FEASIBILITY_TOLERANCE } from '@benders-ts/core/backend';
import { CUT_SAFETY } from '../tolerances.js';
import { type BaseInequality, complement, type Term, type TermCut } from './base-inequality.js';

function isBinary(term: Term): boolean {
  return term.integer && term.range === 1;
}

/**
 * A lifted cover cut: of binary terms that together weigh more than the limit, not all can be 1.
 * The lifting is that of Letchford and Souli, which holds for any cover, minimal or not.
 * Terms of `base` are complemented to make their weights positive.
 */
export function coverCut(base: BaseInequality): TermCut | undefined {
  const { terms } = base;
  if (terms.some((term) => term.weight < 0 && term.range === Infinity)) return undefined;
  for (const term of terms) if (term.weight < 0) complement(base, term);
  const capacity = base.limit + FEASIBILITY_TOLERANCE + CUT_SAFETY * Math.abs(base.limit);
  const cover = chooseCover(terms, capacity);
  if (!cover) return undefined;

  // The cap at which the cover's weights, cut down to it, add up to the capacity.
  const weights = cover.map((term) => term.weight).sort((a, b) => b - a);
  let rest = weights.reduce((sum, weight) => sum + weight, 0);
  let cap = 0;
  for (let h = 0; h < weights.length; h++) {
    rest -= weights[h];
    cap = (capacity - rest) / (h + 1);
    if (cap >= (weights[h + 1] ?? 0)) break;
  }
  const lift = (weight: number): number => {
    let h = 0;
    for (let sum = 0; h < weights.length; h++) {
      sum += Math.min(cap, weights[h]);
      if (weight <= sum * (1 + CUT_SAFETY)) break;
    }
    return h;
  };
  const members = new Set(cover);
  const limit = cover.length - 1;
  let violation = -limit;
  let squares = 0;
  const coefficients = terms.map((term) => {
    const a = isBinary(term) ? Math.max(lift(term.weight), members.has(term) ? 1 : 0) : 0;
    violation += a * term.value;
    squares += a * a;
    return a;
  });
  return violation > 0 ? { coefficients, limit, efficacy: violation / Math.sqrt(squares) } : undefined;
}

/** Takes the terms that are nearest to 1 for their weight, then drops those that the cover can spare. */
function chooseCover(terms: readonly Term[], capacity: number): Term[] | undefined {
  const candidates = terms
    .filter((term) => isBinary(term) && term.value > 0)
    .sort((a, b) => (1 - a.value) / a.weight - (1 - b.value) / b.weight || b.weight - a.weight);
  const cover: Term[] = [];
  let excess = -capacity;
  for (const term of candidates) {
    if (excess > 0) break;
    cover.push(term);
    excess += term.weight;
  }
  const margin = CUT_SAFETY * capacity;
  if (capacity <= 0 || excess <= margin) return undefined;
  return cover
    .sort((a, b) => a.value - b.value || a.weight - b.weight)
    .filter((term) => {
      if (excess - term.weight <= margin) return true;
      excess -= term.weight;
      return false;
    });
}
