import { columnName, InputError, type Problem } from '@benders-ts/core';
import { fromRows, type IntegerProgram, rowsOf, type SparseRow } from '@benders-ts/core/backend';

/**
 * The program as the lecture notes want it: only `<=` rows, and columns bounded by 0 alone. Each row
 * gives its upper side and then its lower, and the columns' bounds follow as rows of their own.
 */
export function standardForm(program: IntegerProgram, names: Pick<Problem, 'colNames'>): IntegerProgram {
  const { cost, colLower, colUpper, integer } = program;
  const negative = colLower.findIndex((lower) => lower < 0);
  if (negative >= 0) {
    throw new InputError(
      `the textbook method needs non-negative columns, but "${columnName(names, negative)}" has the ` +
        `lower bound ${colLower[negative]}; the bisection method takes any model`,
    );
  }
  const bounds = Array.from(colLower, (lower, j) => ({
    index: Int32Array.of(j),
    value: Float64Array.of(1),
    lower: lower > 0 ? lower : -Infinity,
    upper: colUpper[j],
  }));
  const rows: SparseRow[] = [];
  for (const { index, value, lower, upper } of [...rowsOf(program), ...bounds]) {
    if (upper < Infinity) rows.push({ index, value, lower: -Infinity, upper });
    if (lower > -Infinity)
      rows.push({ index, value: value.map((a) => -a), lower: -Infinity, upper: 0 - lower });
  }
  const box = {
    colLower: new Float64Array(cost.length),
    colUpper: new Float64Array(cost.length).fill(Infinity),
  };
  return { cost, integer, ...box, ...fromRows(rows, cost.length) };
}
