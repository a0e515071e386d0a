import { findViolations } from '../check.js';
import type { IntegerProgram } from '../problem.js';

/** The point with its integer columns at the nearest whole value within their bounds. */
export function roundPoint({ integer, colLower, colUpper }: IntegerProgram, x: Float64Array): Float64Array {
  return x.map((value, j) =>
    integer[j] ? Math.min(Math.max(Math.round(value), colLower[j]), colUpper[j]) + 0 : value,
  );
}

/** The linear program that is left once the integer columns are fixed at their rounded values. */
export function fixIntegers(program: IntegerProgram, x: Float64Array): IntegerProgram {
  const rounded = roundPoint(program, x);
  const fix = (bound: number, j: number): number => (program.integer[j] ? rounded[j] : bound);
  return { ...program, colLower: program.colLower.map(fix), colUpper: program.colUpper.map(fix) };
}

/**
 * The integer column, not yet fixed, whose rounding does most harm to the cost and to the rows that
 * break. Some solvers round before they answer, so among whole values the largest coefficient is blamed.
 */
export function leakingColumn(program: IntegerProgram, x: Float64Array): number | undefined {
  const { start, index, value } = program.matrix;
  const rounded = roundPoint(program, x);
  const violations = findViolations(program, rounded);
  const broken = new Set(violations.filter(({ kind }) => kind === 'row').map((row) => row.index));
  let worst: number | undefined;
  let worstHarm = 0;
  for (let j = 0; j < x.length; j++) {
    if (!program.integer[j] || program.colLower[j] === program.colUpper[j]) continue;
    const distance = Math.abs(x[j] - rounded[j]);
    let harm = distance * Math.abs(program.cost[j]);
    for (let k = start[j]; k < start[j + 1]; k++) {
      if (broken.has(index[k])) harm += Math.max(distance, Number.EPSILON) * Math.abs(value[k]);
    }
    if (harm > worstHarm) [worst, worstHarm] = [j, harm];
  }
  return worst;
}

function restrict(program: IntegerProgram, col: number, lower: number, upper: number): IntegerProgram {
  return {
    ...program,
    colLower: program.colLower.with(col, Math.max(lower, program.colLower[col])),
    colUpper: program.colUpper.with(col, Math.min(upper, program.colUpper[col])),
  };
}

/** The program with a column at, above and below a value. Being fixed, it cannot leak in the first. */
export function splitAround(program: IntegerProgram, col: number, value: number): IntegerProgram[] {
  return [
    restrict(program, col, value, value),
    restrict(program, col, value + 1, Infinity),
    restrict(program, col, -Infinity, value - 1),
  ];
}

export function splitBySign(program: IntegerProgram, col: number): IntegerProgram[] {
  return [restrict(program, col, 0, Infinity), restrict(program, col, -Infinity, -1)];
}
