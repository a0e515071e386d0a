import {
  findViolations,
  type IntegerProgram,
  type Limits,
  type LpSolver,
  Pacer,
} from '@benders-ts/core/backend';

/**
 * The best point with the integer values of `x`, as a vertex of the program's own rows, or undefined
 * if none is found. A point of the tree can rest on a cut that was loosened for safety, and so say
 * 3.499999998 for 3.5, or just miss a row with large coefficients.
 */
export async function polish(
  program: IntegerProgram,
  x: Float64Array,
  lp: LpSolver,
  limits: Limits,
): Promise<Float64Array | undefined> {
  const { integer } = program;
  if (!integer.includes(0)) return undefined;
  const fixIntegers = (values: Float64Array): Float64Array =>
    values.map((value, j) => (integer[j] ? x[j] : value));
  const bounds = { colLower: fixIntegers(program.colLower), colUpper: fixIntegers(program.colUpper) };
  const session = lp.open({ ...program, ...bounds }, { once: true });
  try {
    const result = await new Pacer(limits).solve(session);
    const point = result.status === 'optimal' ? fixIntegers(result.x) : undefined;
    return point && findViolations(program, point).length === 0 ? point : undefined;
  } finally {
    session.dispose();
  }
}
