import type { IntegerProgram } from '../problem.js';
import type { Backend } from '../solver/backend.js';
import type { FeasibilityResult, IntegerResult, OptimizeOptions } from '../solver/integer.js';
import type { Limits } from '../solver/lp.js';
import { dot } from '../sparse.js';
import { INTEGRALITY_TOLERANCE } from '../tolerances.js';
import type { SolverAdapter } from './adapter.js';
import { IntegerSearch } from './integer-search.js';
import { OneShotSession } from './one-shot-session.js';

function withWholeBounds(program: IntegerProgram): IntegerProgram {
  const { matrix, cost, integer, colLower, colUpper, rowLower, rowUpper } = program;
  return {
    matrix,
    cost,
    integer,
    rowLower,
    rowUpper,
    colLower: colLower.map((bound, j) => (integer[j] ? Math.ceil(bound - INTEGRALITY_TOLERANCE) + 0 : bound)),
    colUpper: colUpper.map((bound, j) => (integer[j] ? Math.floor(bound + INTEGRALITY_TOLERANCE) : bound)),
  };
}

function firstPoint(adapter: SolverAdapter, program: IntegerProgram, limits: Limits): Promise<IntegerResult> {
  const { deadline, signal } = limits;
  return new IntegerSearch(adapter, program, { deadline, signal, firstPoint: true }).run();
}

function withoutCosts(program: IntegerProgram): IntegerProgram {
  return { ...program, cost: new Float64Array(program.cost.length) };
}

async function optimize(
  adapter: SolverAdapter,
  program: IntegerProgram,
  options: OptimizeOptions,
): Promise<IntegerResult> {
  const result = await new IntegerSearch(adapter, program, options).run();
  if (result.status !== 'unbounded') return result;
  // With rational data, a program whose relaxation is unbounded is itself so as soon as it has a point.
  const any = await firstPoint(adapter, withoutCosts(program), options);
  if (any.status === 'infeasible') return any;
  const objective = any.x ? dot(program.cost, any.x) : Infinity;
  return { ...any, ...(any.x && { status: 'unbounded', reason: undefined }), objective, bound: -Infinity };
}

async function findFeasible(
  adapter: SolverAdapter,
  program: IntegerProgram,
  limits: Limits,
): Promise<FeasibilityResult> {
  let result = await firstPoint(adapter, program, limits);
  if (!result.x && (result.status === 'unbounded' || result.status === 'failed')) {
    result = await firstPoint(adapter, withoutCosts(program), limits);
  }
  const { status, x, nodes, reason = status } = result;
  if (x) return { status: 'found', x, nodes };
  return status === 'infeasible' ? { status: 'empty', nodes } : { status: 'unknown', reason, nodes };
}

/**
 * A whole backend from one function that solves a program once. Sessions, duals and rays are derived
 * by further solves with the same solver, and every point, dual and ray is checked before it is passed on.
 */
export function wrapSolver(adapter: SolverAdapter): Backend {
  const { name, license, capabilities } = adapter;
  return {
    name,
    license,
    capabilities,
    lp: { open: (program) => new OneShotSession(adapter, program) },
    integer: {
      optimize: (program, options = {}) => optimize(adapter, withWholeBounds(program), options),
      findFeasible: (program, limits = {}) => findFeasible(adapter, withWholeBounds(program), limits),
    },
  };
}
