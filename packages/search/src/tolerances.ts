/** The smallest relative gap that is pursued. Below it, a bound and a cost differ by rounding alone. */
export const SMALLEST_GAP = 1e-11;

/**
 * How far, relative to its cost, the optimum of an LP may lie above the bound that its duals prove.
 * LP solvers work to this precision, and no branching narrows it.
 */
export const LP_PRECISION = 1e-7;

/** Duals that prove less than the LP's reported value by this share of it are worth a second solve. */
export const CERTIFICATE_SHORTFALL = 1e-5;

/** What a long sum may lose to rounding, relative to its terms. */
export const ROUNDING = 1e-12;

/** A row violated by less, relative to its scale, would not move an LP solver's point. */
export const CLEAR_VIOLATION = 1e-6;

/** A bound must rise by this share of itself for a round of cuts to count as progress. */
export const PROGRESS = 1e-9;

/** Added to a quotient before it is rounded down, so that 2.9999999 counts as 3. */
export const WHOLE_MARGIN = 1e-6;

/** Beyond this size, doubles no longer tell whole numbers from others to the integrality tolerance. */
export const LARGEST_WHOLE = 1e9;

/** A derived cut must put the point this far outside to be worth a row. */
export const LEAST_EFFICACY = 1e-4;

/** The largest ratio between two coefficients of a derived cut. Wider rows make bases ill-conditioned. */
export const CUT_DYNAMISM = 1e6;

/** A derived cut is loosened by this share of its terms, to cover the rounding in its derivation. */
export const CUT_SAFETY = 1e-11;
