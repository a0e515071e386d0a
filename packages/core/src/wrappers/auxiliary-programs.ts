import type { LinearProgram } from '../problem.js';
import { fromRows, rowsOf, transpose } from '../sparse.js';

/** A column, in the shape of a row of the transposed program: its entries and its bounds. */
interface Column {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly lower: number;
  readonly upper: number;
  readonly cost: number;
}

function fromColumns(
  columns: readonly Column[],
  rowLower: Float64Array,
  rowUpper: Float64Array,
): LinearProgram {
  const transposed = fromRows(columns, rowLower.length);
  return {
    matrix: transpose(transposed.matrix),
    cost: Float64Array.from(columns, (column) => column.cost),
    colLower: transposed.rowLower,
    colUpper: transposed.rowUpper,
    rowLower,
    rowUpper,
  };
}

function unitEntry(position: number): Pick<Column, 'index' | 'value'> {
  return { index: Int32Array.of(position), value: Float64Array.of(1) };
}

/**
 * The dual, max Σ bound · multiplier subject to Aᵀy + d = c, as a minimisation. Each finite bound of a
 * row or column has a multiplier, positive for a lower bound and negative for an upper.
 */
export function dualProgram(program: LinearProgram): {
  program: LinearProgram;
  rowDualsAt(point: Float64Array): Float64Array;
} {
  const columns: Column[] = [];
  const addMultipliers = (entries: Pick<Column, 'index' | 'value'>, lower: number, upper: number): void => {
    if (lower > -Infinity) columns.push({ ...entries, lower: 0, upper: Infinity, cost: -lower });
    if (upper < Infinity) columns.push({ ...entries, lower: -Infinity, upper: 0, cost: -upper });
  };
  const ends = rowsOf(program).map((row) => {
    addMultipliers(row, row.lower, row.upper);
    return columns.length;
  });
  for (const [j, lower] of program.colLower.entries())
    addMultipliers(unitEntry(j), lower, program.colUpper[j]);
  return {
    program: fromColumns(columns, program.cost, program.cost),
    rowDualsAt: (point) =>
      Float64Array.from(ends, (end, i) => point.subarray(ends[i - 1] ?? 0, end).reduce((a, b) => a + b, 0)),
  };
}

/**
 * The least total violation of the rows, which always has an optimum. If that is positive, its duals
 * are a Farkas ray. If not, its first columns are a point of the program.
 */
export function elasticProgram(program: LinearProgram): LinearProgram {
  const { start, index, value } = program.matrix;
  const columns = Array.from(
    program.colLower,
    (lower, j): Column => ({
      index: index.subarray(start[j], start[j + 1]),
      value: value.subarray(start[j], start[j + 1]),
      lower,
      upper: program.colUpper[j],
      cost: 0,
    }),
  );
  for (const [i, lower] of program.rowLower.entries()) {
    if (lower > -Infinity) columns.push({ ...unitEntry(i), lower: 0, upper: Infinity, cost: 1 });
    if (program.rowUpper[i] < Infinity)
      columns.push({ ...unitEntry(i), lower: -Infinity, upper: 0, cost: -1 });
  }
  return fromColumns(columns, program.rowLower, program.rowUpper);
}

/** The steepest direction in the unit box that no bound stops. A negative optimum is a primal ray. */
export function recessionProgram(program: LinearProgram): LinearProgram {
  const homogeneous = (bound: number): number => (Number.isFinite(bound) ? 0 : bound);
  return {
    matrix: program.matrix,
    cost: program.cost,
    colLower: program.colLower.map((bound) => Math.max(-1, homogeneous(bound))),
    colUpper: program.colUpper.map((bound) => Math.min(1, homogeneous(bound))),
    rowLower: program.rowLower.map(homogeneous),
    rowUpper: program.rowUpper.map(homogeneous),
  };
}
