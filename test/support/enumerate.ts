import type { Backend, Problem } from '@benders-ts/core';
import { toMinimization } from '@benders-ts/core/backend';
import type { Answer } from './fixtures.js';

/** The answer by trying every integer point, which must be finitely many, with an LP for the rest. */
export function enumerate(problem: Problem, backend: Backend): Answer {
  const program = toMinimization(problem);
  const session = backend.lp.open(program);
  const [lower, upper] = [program.colLower.slice(), program.colUpper.slice()];
  const bestFrom = (col: number): number => {
    if (col === lower.length) {
      session.setColBounds(lower, upper);
      const result = session.solve();
      if (result.status === 'optimal') return result.objective;
      if (result.status === 'infeasible') return Infinity;
      if (result.status === 'unbounded') return -Infinity;
      throw new Error(`the reference solver gave up: ${result.reason}`);
    }
    if (!program.integer[col]) return bestFrom(col + 1);
    let best = Infinity;
    for (let value = Math.ceil(program.colLower[col]); value <= program.colUpper[col]; value++) {
      lower[col] = upper[col] = value;
      best = Math.min(best, bestFrom(col + 1));
    }
    return best;
  };
  const best = bestFrom(0);
  session.dispose();
  if (!Number.isFinite(best)) return { status: best > 0 ? 'infeasible' : 'unbounded' };
  return { status: 'optimal', objective: (problem.sense === 'max' ? -best : best) + problem.offset };
}
