import type { Constraints, SparseMatrix, SparseRow } from './problem.js';

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The transpose, which is also the matrix stored by rows. Its indices ascend. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const count = matrix.start[matrix.cols];
  const start = new Int32Array(matrix.rows + 1);
  for (let k = 0; k < count; k++) start[matrix.index[k] + 1]++;
  for (let i = 0; i < matrix.rows; i++) start[i + 1] += start[i];
  const next = start.slice(0, matrix.rows);
  const index = new Int32Array(count);
  const value = new Float64Array(count);
  for (let j = 0; j < matrix.cols; j++) {
    for (let k = matrix.start[j]; k < matrix.start[j + 1]; k++) {
      const place = next[matrix.index[k]]++;
      index[place] = j;
      value[place] = matrix.value[k];
    }
  }
  return { rows: matrix.cols, cols: matrix.rows, start, index, value };
}

/** The rows of the constraints, as views of one transposed copy. */
export function rowsOf(constraints: Constraints): SparseRow[] {
  const { start, index, value } = transpose(constraints.matrix);
  return Array.from(constraints.rowLower, (lower, i) => ({
    index: index.subarray(start[i], start[i + 1]),
    value: value.subarray(start[i], start[i + 1]),
    lower,
    upper: constraints.rowUpper[i],
  }));
}

/** The inverse of `rowsOf`: spread it over a program to replace that program's rows. */
export function fromRows(
  rows: readonly SparseRow[],
  cols: number,
): Pick<Constraints, 'matrix' | 'rowLower' | 'rowUpper'> {
  const start = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) start[i + 1] = start[i] + rows[i].index.length;
  const index = new Int32Array(start[rows.length]);
  const value = new Float64Array(start[rows.length]);
  const rowLower = new Float64Array(rows.length);
  const rowUpper = new Float64Array(rows.length);
  rows.forEach((row, i) => {
    index.set(row.index, start[i]);
    value.set(row.value, start[i]);
    rowLower[i] = row.lower;
    rowUpper[i] = row.upper;
  });
  return { matrix: transpose({ rows: cols, cols: rows.length, start, index, value }), rowLower, rowUpper };
}

export function rowActivity(row: SparseRow, x: Float64Array): number {
  const { index, value } = row;
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * x[index[k]];
  return sum;
}

/**
 * `matrix · x`, and for each row the largest of its terms, which sets the scale of its rounding error.
 * In that, each column's terms count `termWeight` times.
 */
export function activities(
  matrix: SparseMatrix,
  x: Float64Array,
  termWeight?: Float64Array,
): { activity: Float64Array; largestTerm: Float64Array } {
  const { start, index, value } = matrix;
  const activity = new Float64Array(matrix.rows);
  const largestTerm = new Float64Array(matrix.rows);
  for (let j = 0; j < matrix.cols; j++) {
    if (x[j] === 0) continue;
    const weight = termWeight ? termWeight[j] : 1;
    for (let k = start[j]; k < start[j + 1]; k++) {
      const term = value[k] * x[j];
      activity[index[k]] += term;
      largestTerm[index[k]] = Math.max(largestTerm[index[k]], weight * Math.abs(term));
    }
  }
  return { activity, largestTerm };
}
