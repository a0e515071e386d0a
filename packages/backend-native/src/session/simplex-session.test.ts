import { dualBound, type SparseRow, transpose } from '@benders-ts/core/backend';
import { expect, test } from 'vitest';
import { seeded } from '../../../../test/support/random.js';
import { faultOf, optimumOf, programOf, transportation } from '../../test/programs.js';
import { SimplexSession } from './simplex-session.js';

/** min −3x − 5y with x ≤ 4, 2y ≤ 12 and 3x + 2y ≤ 18, whose optimum is the vertex (2, 6). */
const twoProducts = programOf({
  cols: [{ cost: -3 }, { cost: -5 }],
  rows: [
    { terms: [1, 0], upper: 4 },
    { terms: [0, 2], upper: 12 },
    { terms: [3, 2], upper: 18 },
  ],
});

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));

function atLeast(lower: number, ...terms: number[]): SparseRow {
  return { index: Int32Array.from(terms.keys()), value: Float64Array.from(terms), lower, upper: Infinity };
}

test('a row dual is the change of the objective per unit of its bound', () => {
  const { objective, x, rowDuals } = optimumOf(new SimplexSession(twoProducts).solve());
  expect([objective, ...x, ...rowDuals]).toEqual(near([-36, 2, 6, 0, -1.5, -1]));
});

test("Beale's program, on which the textbook rule cycles, is solved", () => {
  const program = programOf({
    cols: [{ cost: -0.75 }, { cost: 150 }, { cost: -0.02 }, { cost: 6 }],
    rows: [
      { terms: [0.25, -60, -0.04, 9], upper: 0 },
      { terms: [0.5, -90, -0.02, 3], upper: 0 },
      { terms: [0, 0, 1, 0], upper: 1 },
    ],
  });
  expect(optimumOf(new SimplexSession(program).solve()).objective).toBeCloseTo(-0.05, 10);
});

test('a program with an improving ray but no point is infeasible', () => {
  const program = programOf({
    cols: [{ cost: -1 }, { cost: -1 }],
    rows: [
      { terms: [1, -1], lower: 1 },
      { terms: [-1, 1], lower: 1 },
    ],
  });
  const result = new SimplexSession(program).solve();
  expect([result.status, faultOf(program, result)]).toEqual(['infeasible', undefined]);
});

test('costs far below the dual tolerance are still optimised', () => {
  const program = { ...twoProducts, cost: twoProducts.cost.map((cost) => cost * 1e-11) };
  expect([...optimumOf(new SimplexSession(program).solve()).x]).toEqual(near([2, 6]));
});

test('adding and removing a slack row keeps the basis', () => {
  const session = new SimplexSession(twoProducts);
  session.solve();
  session.addRows([atLeast(1, 1, 1)]);
  expect(session.solve()).toMatchObject({ status: 'optimal', iterations: 0 });
  session.removeRows([0, 3]);
  expect(session.solve()).toMatchObject({ status: 'optimal', iterations: 0 });
});

test('cuts with entries of 1e9 beside rounding noise bind a θ that began in no row', () => {
  const cols = [
    { cost: 0, upper: 1 },
    { cost: 0, upper: 1 },
    { cost: 1, lower: -Infinity },
  ];
  const session = new SimplexSession(programOf({ cols, rows: [] }));
  expect(session.solve().status).toBe('unbounded');
  // θ ≥ 4e9·(1 − x) and θ ≥ 1e9·x meet at x = 0.8.
  session.addRows([atLeast(4e9, 4e9, 1e-90, 1)]);
  session.addRows([atLeast(0, -1e9, 1e-17, 1)]);
  expect(optimumOf(session.solve()).objective / 1e9).toBeCloseTo(0.8, 10);
});

test('a big-M row holds although its violation is tiny once scaled', () => {
  const cols = [
    { cost: 0, upper: 1 },
    { cost: 1e12, upper: 1 },
    { cost: 1, upper: 1 },
  ];
  const session = new SimplexSession(programOf({ cols, rows: [{ terms: [1, 1, 1], upper: 3 }] }));
  session.addRows([atLeast(1e-5, 1), atLeast(0, -1, 1e6)]);
  expect(optimumOf(session.solve()).objective).toBeCloseTo(10, 6);
});

test('a dual that cancels is exactly 0', () => {
  for (let seed = 0; seed < 20; seed++) {
    const program = transportation(seeded(seed), 5, 20);
    const result = new SimplexSession({
      ...program,
      cost: program.cost.map(Math.round).map((c) => c % 2),
    }).solve();
    const weights = result.status === 'infeasible' ? result.farkas : optimumOf(result).rowDuals;
    expect(weights.filter((weight) => weight !== 0 && Math.abs(weight) < 1e-30)).toHaveLength(0);
  }
});

test('the optimal basis of one session needs no pivot in another', () => {
  const program = transportation(seeded(1), 6, 30);
  const [first, second] = [new SimplexSession(program), new SimplexSession(program)];
  const { objective } = optimumOf(first.solve());
  second.setBasis(first.getBasis());
  expect(second.solve()).toMatchObject({ objective: expect.closeTo(objective, 9), iterations: 0 });
});

test('a probe leaves the bounds and the basis as they were', () => {
  const session = new SimplexSession(twoProducts);
  session.solve();
  const basis = session.getBasis();
  expect(optimumOf(session.probe(0, 3, 4, {})).objective).toBeCloseTo(-31.5, 9);
  expect(session.probe(1, 7, 8, {}).status).toBe('infeasible');
  expect(session.getBasis()).toEqual(basis);
  expect(session.solve()).toMatchObject({ objective: expect.closeTo(-36, 9), iterations: 0 });
});

test('tableau weights combine the rows into one with a single basic column', () => {
  const session = new SimplexSession(twoProducts);
  session.solve();
  const { start, index, value } = transpose(twoProducts.matrix);
  const combined = [0, 0];
  session.tableauWeights(0)?.forEach((weight, i) => {
    for (let k = start[i]; k < start[i + 1]; k++) combined[index[k]] += weight * value[k];
  });
  expect(combined).toEqual(near([1, 0]));
});

test('a cutoff below the optimum ends the solve early, with duals that prove it', () => {
  const program = transportation(seeded(1), 10, 60);
  const whole = optimumOf(new SimplexSession(program).solve());
  const cutoff = 0.7 * whole.objective;
  const result = new SimplexSession(program).solve({ cutoff });
  if (result.status !== 'limit' || !result.rowDuals) throw new Error(`no cutoff, but ${result.status}`);
  expect(result.iterations).toBeLessThan(whole.iterations ?? 0);
  expect(dualBound(program, result.rowDuals)).toBeGreaterThan(cutoff);
  expect(new SimplexSession(program).solve({ cutoff: whole.objective + 1e-3 }).status).toBe('optimal');
});

test('each limit gives its reason, and the next solve finishes', () => {
  const program = transportation(seeded(1), 10, 60);
  const session = new SimplexSession(program);
  expect(session.solve({ iterations: 5 })).toMatchObject({ reason: 'iterations', iterations: 5 });
  expect(session.solve({ deadline: 0 })).toMatchObject({ reason: 'time' });
  expect(session.solve({ signal: AbortSignal.abort() })).toMatchObject({ reason: 'aborted' });
  expect(faultOf(program, session.solve())).toBeUndefined();
});
