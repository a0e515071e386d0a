import { expect, test } from 'vitest';
import { toProblem } from '../../../../test/support/models.js';
import { InputError } from '../errors.js';
import { fromMatrices } from './matrices.js';

const matrices = {
  c: [3],
  f: Float64Array.of(2, 1),
  A: [[1], [0]],
  G: [
    [4, 0],
    [5, 6],
  ],
  b: [7, 8],
};

test('x is integer, y is continuous, and the objective is maximised', () => {
  expect(fromMatrices(matrices)).toEqual({
    ...toProblem({
      sense: 'max',
      cols: [{ cost: 3, integer: true }, { cost: 2 }, { cost: 1 }],
      rows: [
        { terms: [1, 4, 0], upper: 7 },
        { terms: [0, 5, 6], upper: 8 },
      ],
    }),
    colNames: ['x1', 'y1', 'y2'],
    rowNames: ['r1', 'r2'],
  });
});

test('either kind of column may be absent', () => {
  expect(fromMatrices({ ...matrices, c: [], A: [] }).colNames).toEqual(['y1', 'y2']);
  expect(fromMatrices({ ...matrices, f: [], G: [[], []] }).colNames).toEqual(['x1']);
});

test.each([
  [{ b: [7] }, 'A has 2 rows, but b has length 1'],
  [{ G: [[4, 0], [5]] }, 'G[1] has length 1, but f has length 2'],
  [{ A: [1, 0] }, 'A[0] must be an array'],
  [{ A: [[1], [NaN]] }, 'A[1][0] must be a finite number'],
  [{ c: ['3'] }, 'c[0] must be a finite number, not "3"'],
  [{ f: undefined }, 'f must be an array'],
])('%j is refused', (fault, cause) => {
  const build = () => fromMatrices({ ...matrices, ...fault } as never);
  expect(build).toThrow(InputError);
  expect(build).toThrow(cause);
});
