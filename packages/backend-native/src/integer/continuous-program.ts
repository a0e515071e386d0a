import {
  dot,
  dualBound,
  findViolations,
  type IntegerResult,
  isImprovingRay,
  type Limits,
  type LinearProgram,
  type LpResult,
  type LpSolver,
  Pacer,
  provesInfeasible,
} from '@benders-ts/core/backend';

/** How far, relative to its cost, an optimum may lie above the bound that its duals prove. */
const DUALITY_GAP = 1e-6;

/** Solves a program with no integer column as one LP, and checks the answer. */
export async function solveContinuous(
  program: LinearProgram,
  lp: LpSolver,
  limits: Limits,
): Promise<IntegerResult> {
  const session = lp.open(program, { once: true });
  try {
    const result = await new Pacer(limits).solve(session);
    return { objective: Infinity, bound: -Infinity, nodes: 0, ...checked(program, result) };
  } finally {
    session.dispose();
  }
}

function checked(
  program: LinearProgram,
  result: LpResult,
): Pick<IntegerResult, 'status'> & Partial<IntegerResult> {
  switch (result.status) {
    case 'optimal': {
      const x = result.x.slice();
      if (findViolations(program, x).length > 0) break;
      const objective = dot(program.cost, x);
      const bound = Math.min(objective, dualBound(program, result.rowDuals));
      if (objective - bound > DUALITY_GAP * Math.max(1, Math.abs(objective))) break;
      return { status: 'optimal', x, objective, bound };
    }
    case 'infeasible':
      if (!provesInfeasible(program, result.farkas)) break;
      return { status: 'infeasible', bound: Infinity };
    case 'unbounded':
      if (!isImprovingRay(program, result.ray)) break;
      return { status: 'unbounded' };
    default:
      return { status: result.status, reason: result.reason };
  }
  return { status: 'failed', reason: `the LP's answer "${result.status}" did not pass its check` };
}
