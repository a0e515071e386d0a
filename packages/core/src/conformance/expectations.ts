import { dualBound, isImprovingRay, provesInfeasible } from '../certificates.js';
import { findViolations } from '../check.js';
import type { IntegerProgram, LinearProgram } from '../problem.js';
import type { Backend } from '../solver/backend.js';
import type { FeasibilityResult, IntegerResult } from '../solver/integer.js';
import type { LpOptimal, LpResult, LpSession, SessionHints } from '../solver/lp.js';
import { dot } from '../sparse.js';

/** One promise of the backend interface. `run` rejects with the cause if the backend breaks it. */
export interface ConformanceCase {
  readonly name: string;
  run(backend: Backend): Promise<void>;
}

/** The optimum, or the reason why there is none. */
export type Answer = number | 'infeasible' | 'unbounded';

/** How near an expected value a backend must come, beside its size. */
const ACCURACY = 1e-6;

export function ensure(condition: unknown, complaint: string): asserts condition {
  if (!condition) throw new Error(complaint);
}

export function slack(value: number): number {
  return ACCURACY * Math.max(1, Math.abs(value));
}

export function expectNear(what: string, actual: number, expected: number): void {
  ensure(Math.abs(actual - expected) <= slack(expected), `${what} is ${actual}, not ${expected}`);
}

function expectStatus(result: { status: string; reason?: string }, answer: Answer): void {
  const expected = typeof answer === 'number' ? 'optimal' : answer;
  const reason = result.reason ? ` (${result.reason})` : '';
  ensure(result.status === expected, `the status is ${result.status}${reason}, not ${expected}`);
}

function expectPoint(
  program: LinearProgram & Partial<IntegerProgram>,
  x: Float64Array | undefined,
): asserts x {
  ensure(x?.length === program.cost.length, 'the point is missing or has the wrong length');
  const [broken] = findViolations(program, x);
  ensure(!broken, `the point has ${broken?.name} at ${broken?.value}, beyond ${broken?.limit}`);
  ensure(
    !program.integer?.some((flag, j) => flag && !Number.isInteger(x[j])),
    'the point is not exactly whole',
  );
}

function expectOptimum(program: LinearProgram, result: LpOptimal, optimum: number): void {
  const { x, rowDuals, reducedCosts } = result;
  expectPoint({ ...program, integer: undefined }, x);
  expectNear('the objective', result.objective, optimum);
  expectNear('the cost of the point', dot(program.cost, x), optimum);
  ensure(rowDuals.length === program.matrix.rows, 'the duals have the wrong length');
  expectNear('the bound that the duals prove', dualBound(program, rowDuals), optimum);
  const { start, index, value } = program.matrix;
  program.cost.forEach((cost, j) => {
    let reduced = cost;
    for (let k = start[j]; k < start[j + 1]; k++) reduced -= value[k] * rowDuals[index[k]];
    expectNear(`the reduced cost of c${j}`, reducedCosts[j], reduced);
  });
}

/** The result has the expected status and value, and its certificate holds. */
export function expectLp(program: LinearProgram, result: LpResult, answer: Answer): void {
  expectStatus(result, answer);
  if (result.status === 'optimal') expectOptimum(program, result, Number(answer));
  if (result.status === 'infeasible') {
    const { farkas } = result;
    ensure(
      farkas.length === program.matrix.rows && provesInfeasible(program, farkas),
      'the Farkas ray proves nothing',
    );
  }
  if (result.status === 'unbounded') {
    const { ray } = result;
    ensure(
      ray.length === program.cost.length && isImprovingRay(program, ray),
      'the primal ray proves nothing',
    );
  }
}

export function expectOptimized(program: IntegerProgram, result: IntegerResult, answer: Answer): void {
  expectStatus(result, answer);
  if (typeof answer !== 'number') return;
  expectEnclosure(program, result, answer);
  expectNear('the objective', result.objective, answer);
  ensure(result.bound >= answer - 2 * slack(answer), `the bound ${result.bound} leaves a gap to ${answer}`);
}

/** Whatever its status, the result's bound and point lie on either side of the optimum. */
export function expectEnclosure(program: IntegerProgram, result: IntegerResult, optimum: number): void {
  ensure(
    result.bound <= optimum + slack(optimum),
    `the bound ${result.bound} exceeds the optimum ${optimum}`,
  );
  if (result.status !== 'optimal' && result.objective === Infinity && !result.x) return;
  expectPoint(program, result.x);
  expectNear('the objective', result.objective, dot(program.cost, result.x));
}

export function expectFeasibility(program: IntegerProgram, result: FeasibilityResult, answer: Answer): void {
  const expected = answer === 'infeasible' ? 'empty' : 'found';
  ensure(result.status === expected, `the status is ${result.status}, not ${expected}`);
  if (result.status === 'found') expectPoint(program, result.x);
}

export async function withSession(
  backend: Backend,
  program: LinearProgram,
  hints: SessionHints | undefined,
  use: (session: LpSession) => void | Promise<void>,
): Promise<void> {
  const { matrix, cost, colLower, colUpper, rowLower, rowUpper } = program;
  const session = backend.lp.open({ matrix, cost, colLower, colUpper, rowLower, rowUpper }, hints);
  try {
    await use(session);
  } finally {
    session.dispose();
  }
}
