import type { SearchState } from '../search-state.js';
import { fractionality } from '../whole-numbers.js';

/**
 * Rounds the relaxation's point one column at a time, the most nearly whole first, and propagates each
 * choice. A value of at least `threshold` above a whole number goes up. Undefined at a dead end.
 */
export function roundAndPropagate(state: SearchState, threshold: number): Float64Array | undefined {
  const { domain, propagator, model } = state;
  const { lower, upper } = domain;
  const { x } = state.relaxation;
  const start = domain.mark;
  const fix = (col: number, value: number): boolean => {
    const { mark } = domain;
    if (domain.tighten(col, value, value) && propagator.propagate(mark)) return true;
    domain.undo(mark);
    return false;
  };
  const order = model.integerCols.toSorted(
    (a, b) => fractionality(x[b]) - fractionality(x[a]) || x[b] - x[a],
  );
  const feasible = order.every((j) => {
    if (domain.isFixed(j)) return true;
    const value = Math.min(upper[j], Math.max(lower[j], Math.floor(x[j] + 1 - threshold)));
    return fix(j, value) || fix(j, value < x[j] || value === lower[j] ? value + 1 : value - 1);
  });
  const point = feasible ? x.map((value, j) => Math.min(upper[j], Math.max(lower[j], value))) : undefined;
  domain.undo(start);
  return point;
}
