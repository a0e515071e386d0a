import { LARGEST_WHOLE, WHOLE_MARGIN } from '../tolerances.js';
import type { Incumbent } from '../tree/incumbent.js';
import type { Box, Domain } from './domain.js';

/** Within `box`, each unit that column j moves off its cheaper bound adds |reduced[j]| to `bound`. */
export interface CostProof {
  readonly bound: number;
  readonly reduced: Float64Array;
  readonly box: Box;
}

/** Cuts off the values of integer columns at which the proof reaches the cutoff. False if none is left. */
export function fixByReducedCosts(
  { bound, reduced, box }: CostProof,
  integerCols: Int32Array,
  domain: Domain,
  incumbent: Incumbent,
): boolean {
  const room = incumbent.cutoff - bound;
  if (!(room < Infinity)) return true;
  if (incumbent.discards(bound)) return false;
  for (const j of integerCols) {
    const rate = Math.abs(reduced[j]);
    if (!(rate * (box.upper[j] - box.lower[j]) > room)) continue;
    const reach = Math.floor(room / rate + WHOLE_MARGIN);
    if (reach > LARGEST_WHOLE) continue;
    const lower = reduced[j] > 0 ? -Infinity : box.upper[j] - reach;
    const upper = reduced[j] > 0 ? box.lower[j] + reach : Infinity;
    if (lower <= domain.lower[j] && upper >= domain.upper[j]) continue;
    incumbent.close(bound + rate * (reach + 1));
    if (!domain.tighten(j, lower, upper)) return false;
  }
  return true;
}
