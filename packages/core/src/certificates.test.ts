import { expect, it } from 'vitest';
import { toProblem } from '../../../test/support/models.js';
import { dualBound, isImprovingRay, provesInfeasible } from './certificates.js';
import { toMinimization } from './problem.js';

const program = (cols, rows) => toMinimization(toProblem({ cols, rows }));
const vector = (...values) => Float64Array.from(values);

it('gives the optimum for the optimal duals, and less for any others', () => {
  const lp = program([{ cost: 2, upper: 3 }, { cost: 5 }], [{ terms: [1, 1], lower: 4 }]);
  expect([5, 3, 0, -1, 6, NaN].map((dual) => dualBound(lp, vector(dual)))).toEqual([
    11,
    9,
    0,
    0,
    -Infinity,
    0,
  ]);
});

it('takes a Farkas ray only with the right sign, and only if the bounds bear it out', () => {
  const rows = [{ terms: [1], lower: 4 }];
  expect(provesInfeasible(program([{ cost: 0, upper: 3 }], rows), vector(1))).toBe(true);
  expect(provesInfeasible(program([{ cost: 0, upper: 3 }], rows), vector(-1))).toBe(false);
  expect(provesInfeasible(program([{ cost: 0, upper: 4 }], rows), vector(1))).toBe(false);
  expect(provesInfeasible(program([{ cost: 0 }], rows), vector(1))).toBe(false);
});

it('takes a primal ray only if it lowers the cost and no bound stops it', () => {
  const lp = program([{ cost: -2 }, { cost: 1 }], [{ terms: [1, -1], upper: 1 }]);
  const rays = [vector(1, 1), vector(1, 0), vector(1, 2), vector(-1, -3)];
  expect(rays.map((ray) => isImprovingRay(lp, ray))).toEqual([true, false, false, false]);
});

it('takes no Farkas ray whose whole margin is rounding error', () => {
  // The rows hold at x = 1 with y = −0.1 and z = −0.2. Their sum leaves 0.1 + 0.2 − 0.3 of x.
  const free = { cost: 0, lower: -Infinity };
  const rows = [
    { terms: [0.1, 1, 0], upper: 0 },
    { terms: [0.2, 0, 1], upper: 0 },
    { terms: [-0.3, -1, -1], upper: 0 },
  ];
  const lp = program([{ cost: 0, lower: 1, upper: 1 }, free, free], rows);
  expect(provesInfeasible(lp, vector(-1, -1, -1))).toBe(false);
});
