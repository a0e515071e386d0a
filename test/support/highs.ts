import type { Problem } from '@benders-ts/core';
import loadHighs from 'highs';
import type { Answer } from './fixtures.js';

const highs = await loadHighs();
const { modelStatus } = highs.constants;
const STATUSES = new Map<number, string>([
  [modelStatus.optimal, 'optimal'],
  [modelStatus.infeasible, 'infeasible'],
  [modelStatus.unbounded, 'unbounded'],
  [modelStatus.unboundedOrInfeasible, 'unbounded or infeasible'],
]);

function run(source: Parameters<typeof highs.createModel>[0]): Answer {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    if (source !== undefined && 'format' in source) model.readModel(source);
    else if (source !== undefined) model.passModel(source);
    const status = STATUSES.get(model.run().modelStatus) ?? 'failed';
    return { status, objective: status === 'optimal' ? model.getObjectiveValue() : null };
  } finally {
    model.dispose();
  }
}

/** The answer of HiGHS, which reads the text itself. */
export function highsOnText(data: string, format: 'lp' | 'mps'): Answer {
  return run({ format, data });
}

/** The answer of HiGHS, given the arrays, so that none of our writers is involved. */
export function highsOnProblem(problem: Problem): Answer {
  const { rows: numRows, cols: numCols, start, index, value } = problem.matrix;
  return run({
    numRows,
    numCols,
    sense: problem.sense === 'max' ? -1 : 1,
    offset: problem.offset,
    colCost: problem.cost,
    colLower: problem.colLower,
    colUpper: problem.colUpper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    integrality: Int32Array.from(problem.integer),
    matrix: { format: 'csc', numRows, numCols, starts: start, indices: index, values: value },
  });
}
