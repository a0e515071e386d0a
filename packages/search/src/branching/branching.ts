import type { SearchState } from '../search-state.js';
import { LARGEST_WHOLE } from '../tolerances.js';
import { fractionality } from '../whole-numbers.js';

/** One child gets `col <= below` and the other `col >= below + 1`. */
export interface Branching {
  readonly col: number;
  readonly below: number;
  /** The column's value in the node's point, if that is fractional. */
  readonly value?: number;
  /** Proven bounds of the children, or −Infinity. */
  readonly downBound: number;
  readonly upBound: number;
  readonly upFirst: boolean;
}

/**
 * For a node that is not settled and has no fractional column to go by: its point is whole only
 * within the tolerance, or its LP failed. The column that is furthest from whole is the likeliest
 * to leak through a large coefficient. Without a point, an unbounded column could be split for ever.
 */
export function fallbackBranching(state: SearchState, hasPoint: boolean): Branching | undefined {
  const { lower, upper } = state.domain;
  const { x } = state.relaxation;
  let col = -1;
  let best = -1;
  for (const j of state.model.integerCols) {
    const width = upper[j] - lower[j];
    if (width === 0 || (hasPoint ? Math.abs(x[j]) : width) > LARGEST_WHOLE) continue;
    const score = hasPoint ? fractionality(x[j]) : 1 / width;
    if (score > best) {
      best = score;
      col = j;
    }
  }
  if (col < 0) return undefined;
  const at = hasPoint ? x[col] : (lower[col] + upper[col]) / 2;
  const below = Math.min(Math.floor(at), upper[col] - 1);
  return { col, below, downBound: -Infinity, upBound: -Infinity, upFirst: at > below + 0.5 };
}
