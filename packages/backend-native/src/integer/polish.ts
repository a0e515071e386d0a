import { dot, type IntegerProgram, type Limits, type LpSolver } from '@benders-ts/core/backend';
import { solveContinuous } from './continuous-program.js';

/** How much more, relatively, the clean point may cost than one that leaned on a tolerance. */
const POLISH_ALLOWANCE = 1e-7;

/**
 * The best point with the same integer values, as a vertex of the program's own rows. A point of the
 * tree can rest on a cut that was loosened for safety, and so say 3.499999998 for 3.5.
 */
export async function polish(
  program: IntegerProgram,
  x: Float64Array,
  lp: LpSolver,
  limits: Limits,
): Promise<Float64Array | undefined> {
  const { integer, cost } = program;
  if (!integer.includes(0)) return undefined;
  const fixIntegers = (values: Float64Array): Float64Array =>
    values.map((value, j) => (integer[j] ? x[j] : value));
  const bounds = { colLower: fixIntegers(program.colLower), colUpper: fixIntegers(program.colUpper) };
  const clean = await solveContinuous({ ...program, ...bounds }, lp, limits);
  const before = dot(cost, x);
  const acceptable = clean.objective <= before + POLISH_ALLOWANCE * Math.max(1, Math.abs(before));
  return acceptable && clean.x ? fixIntegers(clean.x) : undefined;
}
