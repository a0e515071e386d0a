import type { Backend } from '@benders-ts/core';
import type { LpResult, LpSession, SessionHints } from '@benders-ts/core/backend';
import type { Random } from '../../../test/support/random.js';

/** The backend with every LP result passed through `alter`. Its sessions have only the required methods. */
export function withLpResults(
  backend: Backend,
  alter: (result: LpResult, hints?: SessionHints) => LpResult,
): Backend {
  const open: Backend['lp']['open'] = (program, hints): LpSession => {
    const session = backend.lp.open(program, hints);
    return {
      setColBounds: (lower, upper) => session.setColBounds(lower, upper),
      setRowBounds: (lower, upper) => session.setRowBounds(lower, upper),
      setCosts: (cost) => session.setCosts(cost),
      addRows: (rows) => session.addRows(rows),
      removeRows: (positions) => session.removeRows(positions),
      solve: (limits) => alter(session.solve(limits), hints),
      dispose: () => session.dispose(),
    };
  };
  return { ...backend, lp: { open } };
}

/** Every point is off by up to 1e-7 in each column. */
export function noisy(backend: Backend, random: Random): Backend {
  const blur = <T extends object>(result: T): T =>
    'x' in result && result.x instanceof Float64Array
      ? { ...result, x: result.x.map((value) => value + 2e-7 * (random.next() - 0.5)) }
      : result;
  return {
    ...withLpResults(backend, blur),
    integer: {
      findFeasible: async (program, limits) => blur(await backend.integer.findFeasible(program, limits)),
      optimize: async (program, options) => blur(await backend.integer.optimize(program, options)),
    },
  };
}

/** Now and then it cannot answer. */
export function unsure(backend: Backend, random: Random, rate: number): Backend {
  const reason = 'no idea';
  return {
    ...withLpResults(backend, (result) => (random.chance(rate) ? { status: 'failed', reason } : result)),
    integer: {
      findFeasible: async (program, limits) =>
        random.chance(0.5) ? { status: 'unknown', reason } : backend.integer.findFeasible(program, limits),
      optimize: async (program, options) =>
        random.chance(0.5)
          ? { status: 'failed', reason, objective: Infinity, bound: -Infinity, nodes: 0 }
          : backend.integer.optimize(program, options),
    },
  };
}

/** Now and then its duals and Farkas rays are flipped, scaled or shifted. */
export function wrongDuals(backend: Backend, random: Random, rate: number): Backend {
  const spoil = (duals: Float64Array) =>
    duals.map(
      random.pick([(y: number) => -y, (y: number) => 3 * y, (y: number) => y + random.int(-2, 2), () => 0]),
    );
  return withLpResults(backend, (result) => {
    if (!random.chance(rate)) return result;
    if (result.status === 'optimal') return { ...result, rowDuals: spoil(result.rowDuals) };
    return result.status === 'infeasible' ? { ...result, farkas: spoil(result.farkas) } : result;
  });
}
