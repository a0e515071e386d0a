import { InputError } from '../errors.js';
import type { Problem } from '../problem.js';
import { transpose } from '../sparse.js';
import { validateProblem } from '../validate.js';
import { requireFinite } from './expression.js';
import { MatrixBuilder } from './matrix-builder.js';

/** Maximise `c·x + f·y` subject to `Ax + Gy <= b`, with `x >= 0` integer and `y >= 0`. */
export interface Matrices {
  readonly c: ArrayLike<number>;
  readonly f: ArrayLike<number>;
  /** By rows, as is `G`. Where there is no `x`, or no `y`, the matrix may be `[]`. */
  readonly A: ArrayLike<ArrayLike<number>>;
  readonly G: ArrayLike<ArrayLike<number>>;
  readonly b: ArrayLike<number>;
  /** Default `max`. */
  readonly sense?: 'min' | 'max';
}

function lengthOf(list: ArrayLike<unknown>, name: string): number {
  if (Array.isArray(list) || ArrayBuffer.isView(list)) return list.length;
  throw new InputError(`${name} must be an array`);
}

function vector(list: ArrayLike<number>, name: string): Float64Array {
  const result = new Float64Array(lengthOf(list, name));
  for (let i = 0; i < result.length; i++) {
    result[i] = Number.isFinite(list[i]) ? list[i] : requireFinite(list[i], `${name}[${i}]`);
  }
  return result;
}

function numbered(prefix: string, length: number): string[] {
  return Array.from({ length }, (_, i) => `${prefix}${i + 1}`);
}

/** The problem in matrix form. Its columns are x1, x2, …, y1, y2, … and its rows r1, r2, … */
export function fromMatrices(matrices: Matrices): Problem {
  const c = vector(matrices.c, 'c');
  const f = vector(matrices.f, 'f');
  const b = vector(matrices.b, 'b');
  const sides = [
    { name: 'A', rows: matrices.A, costName: 'c', width: c.length, firstCol: 0 },
    { name: 'G', rows: matrices.G, costName: 'f', width: f.length, firstCol: c.length },
  ].filter(({ name, rows, width }) => lengthOf(rows, name) > 0 || width > 0);
  for (const { name, rows } of sides) {
    if (rows.length !== b.length)
      throw new InputError(`${name} has ${rows.length} rows, but b has length ${b.length}`);
  }
  const byRows = new MatrixBuilder();
  for (let i = 0; i < b.length; i++) {
    for (const { name, rows, costName, width, firstCol } of sides) {
      const row = vector(rows[i], `${name}[${i}]`);
      if (row.length !== width) {
        throw new InputError(`${name}[${i}] has length ${row.length}, but ${costName} has length ${width}`);
      }
      for (let j = 0; j < width; j++) if (row[j] !== 0) byRows.add(firstCol + j, row[j]);
    }
    byRows.closeColumn();
  }
  const cols = c.length + f.length;
  const problem: Problem = {
    sense: matrices.sense ?? 'max',
    offset: 0,
    cost: new Float64Array([...c, ...f]),
    colLower: new Float64Array(cols),
    colUpper: new Float64Array(cols).fill(Infinity),
    integer: new Uint8Array(cols).fill(1, 0, c.length),
    rowLower: new Float64Array(b.length).fill(-Infinity),
    rowUpper: b,
    matrix: transpose(byRows.build(cols)),
    colNames: [...numbered('x', c.length), ...numbered('y', f.length)],
    rowNames: numbered('r', b.length),
  };
  validateProblem(problem);
  return problem;
}
