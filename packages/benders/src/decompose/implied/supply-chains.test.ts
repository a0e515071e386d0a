import { createBackend } from '@benders-ts/backend-native';
import { toMinimization } from '@benders-ts/core/backend';
import { expect, it } from 'vitest';
import { enumerate } from '../../../../../test/support/enumerate.js';
import { disagreement } from '../../../../../test/support/fixtures.js';
import { toProblem } from '../../../../../test/support/models.js';
import { seeded } from '../../../../../test/support/random.js';
import { solve } from '../../solve.js';
import { partition } from '../partition.js';
import { splitProgram } from '../split-program.js';
import { findImpliedBounds } from './implied-bounds.js';

/** Rows are [terms by name, bounds]. */
function named(cols, rows) {
  const names = Object.keys(cols);
  const dense = rows.map(([terms, bounds]) => ({ terms: names.map((name) => terms[name] ?? 0), ...bounds }));
  return { names, problem: toProblem({ cols: Object.values(cols), rows: dense }) };
}

/** Each bound as text. The master takes the integer columns, and those whose names start with "stock". */
function impliedBounds({ names, problem }) {
  const inMaster = problem.integer.map((integer, j) => Number(integer || names[j].startsWith('stock')));
  const split = splitProgram(toMinimization(problem), partition(problem.matrix, inMaster), true);
  return findImpliedBounds(split.blocks, split.master).flatMap(
    ({ cols, constants, ends, indicators, slopes }, b) =>
      cols.map((col, k) => {
        const terms = slopes.map((slope, t) => `${slope} ${names[split.masterCols[indicators[t]]]}`);
        return `${names[split.blockCols[b][col]]} <= ${[...(constants[k] ? [constants[k]] : []), ...terms.slice(ends[k - 1], ends[k])].join(' + ')}`;
      }),
  );
}

const site = { cost: 9, upper: 1, integer: true };
const flow = { cost: 1 };
const demands = [
  [{ a: 1, lateA: 1 }, { lower: 7 }],
  [{ b: 1, lateB: 1 }, { lower: 30 }],
];
const clients = { a: flow, b: flow, lateA: { cost: 9 }, lateB: { cost: 9 } };

it('gives each size of a site the lesser of its capacity and the demand', () => {
  const capacity = [{ a: 1, b: 1, small: -5, large: -20 }, { upper: 0 }];
  const model = named({ small: site, large: site, ...clients }, [capacity, ...demands]);
  expect(impliedBounds(model)).toEqual(['a <= 5 small + 7 large']);
});

it('finds the site behind a stock that shares its room with another', () => {
  const rows = [
    [{ stock: 2, stock2: 1, open: -40 }, { upper: 0 }],
    [{ a: 1, b: 1, stock: -1 }, { upper: 0 }],
  ];
  const model = (stock2) => named({ open: site, stock: flow, stock2, ...clients }, [...rows, ...demands]);
  expect(impliedBounds(model(flow))).toEqual(['a <= 7 open']);
  expect(impliedBounds(model({ cost: 1, lower: -4 }))).toEqual([]);
});

it('reads a column that says "closed" from its upper bound', () => {
  const model = (upper) =>
    named({ closed: site, ...clients }, [[{ a: 1, b: 1, closed: 20 }, { upper }], ...demands]);
  expect(impliedBounds(model(20))).toEqual(['a <= 7 + -7 closed']);
  expect(impliedBounds(model(21))).toEqual([]);
});

it('bounds a flow both by the number of units and by the site that holds them', () => {
  const rows = [
    [{ units: 1, open: -3 }, { upper: 0 }],
    [{ a: 1, b: 1, units: -20 }, { upper: 0 }],
  ];
  const model = named({ open: site, units: { ...site, upper: 3 }, ...clients }, [...rows, ...demands]);
  expect(impliedBounds(model)).toEqual(['a <= 7 units', 'a <= 7 open', 'b <= 30 open']);
});

it('counts overtime as capacity only if it needs the same site', () => {
  const model = (gate) =>
    named({ open: site, other: site, overtime: { cost: -1 }, ...clients }, [
      [{ a: 1, b: 1, overtime: -1, open: -5 }, { upper: 0 }],
      [{ overtime: 1, [gate]: -4 }, { upper: 0 }],
      ...demands,
    ]);
  expect(impliedBounds(model('open'))).toEqual(['a <= 7 open']);
  expect(impliedBounds(model('other'))).toEqual([]);
});

/** Two plants supply a depot, which takes in at most 40 and loses half of it. */
function depot(supply = flow, further = []) {
  const rows = [
    [{ p: 1, q: 1, open: -40 }, { upper: 0 }],
    [
      { p: 0.5, q: 0.5, a: -1, b: -1 },
      { lower: 0, upper: 0 },
    ],
  ];
  return named({ open: site, p: supply, q: flow, ...clients }, [...rows, ...demands, ...further]);
}

it("passes a depot's capacity on to what it sends out", () => {
  expect(impliedBounds(depot())).toEqual(['a <= 7 open']);
});

it('adds up what a depot can take in and what it can hold', () => {
  const rows = [
    [{ p: 1, small: -2, large: -20 }, { upper: 0 }],
    [{ held: 1, small: -3, large: -5 }, { upper: 0 }],
    [{ p: 1, held: 1, a: -1, b: -1 }, { lower: 0 }],
  ];
  const model = named({ small: site, large: site, p: flow, held: flow, ...clients }, [...rows, ...demands]);
  expect(impliedBounds(model)).toEqual(['a <= 5 small + 7 large']);
});

it('follows a stock through any number of periods', () => {
  const periods = [...Array(40).keys()];
  const stocks = Object.fromEntries(periods.map((t) => [`s${t}`, flow]));
  const rows = periods.slice(1).map((t) => [
    { [`s${t - 1}`]: 1, [`s${t}`]: -0.99 },
    { lower: 0, upper: 0 },
  ]);
  rows.push(
    [{ s0: 1, open: -40 }, { upper: 0 }],
    [
      { s39: 1, a: -1, b: -1 },
      { lower: 0, upper: 0 },
    ],
  );
  const model = named({ open: site, ...stocks, ...clients }, [...rows, ...demands]);
  expect(impliedBounds(model)).toEqual(['a <= 7 open', 'b <= 30 open']);
});

it('lets a depot send more than the demand if its supply earns money or must be taken', () => {
  expect(impliedBounds(depot({ cost: -3 }))).toEqual([]);
  expect(impliedBounds(depot(flow, [[{ p: 1, q: 2 }, { lower: 30 }]]))).toEqual([]);
});

/**
 * Plants, two depots of two sizes each, and two clients. Now and then something breaks an argument for a bound: a flow
 * that earns money or may be negative, a least intake, an opening stock, or a flow that comes back.
 */
function randomChain(random) {
  const rarely = (odd, usual) => (random.chance(0.06) ? odd : usual);
  const arc = () => ({
    cost: rarely(-random.int(1, 8), random.int(0, 4)),
    lower: rarely(random.pick([-2, 1]), 0),
  });
  const cols = {};
  const rows = [];
  const add = (terms, lower, upper) => {
    const negated = Object.fromEntries(Object.entries(terms).map(([name, a]) => [name, -a]));
    rows.push(random.chance(0.5) ? [terms, { lower, upper }] : [negated, { lower: -upper, upper: -lower }]);
  };
  const returns = random.chance(0.2) ? 1 : 0;
  for (const d of [0, 1]) {
    const [small, large, p, q, a, b, stock] = ['small', 'large', 'p', 'q', 'a', 'b', 'stock'].map(
      (name) => name + d,
    );
    cols[small] = { cost: random.int(1, 12), upper: random.int(1, 2), integer: true };
    cols[large] = { cost: random.int(5, 25), lower: rarely(-1, 0), upper: 1, integer: true };
    for (const name of [p, q, a, b]) cols[name] = arc();
    const sizes = { [small]: -random.int(2, 8), [large]: rarely(2, -random.int(10, 40)) };
    const held = random.pick([{ [p]: 1, [q]: 2 }, { [a]: 1, [b]: 1 }, { [p]: 1, [q]: 1 }, { [p]: 1 }]);
    let spare = rarely(3, 0);
    if (random.chance(0.25)) {
      spare -= sizes[large];
      sizes[large] *= -1;
      cols[large].cost *= -1;
    } else if (random.chance(0.3)) add({ [small]: 1, [large]: -2 }, -Infinity, rarely(1, 0));
    if (random.chance(0.3)) delete sizes[random.pick([small, large])];
    if (random.chance(0.3)) {
      cols[`overtime${d}`] = arc();
      held[`overtime${d}`] = -1;
      const allowed = random.pick([sizes, sizes, { [`small${1 - d}`]: -3 }]);
      add({ [`overtime${d}`]: 2, ...allowed }, -Infinity, allowed === sizes ? spare : 0);
    }
    if (random.chance(0.4)) {
      cols[stock] = { cost: random.int(0, 1), lower: rarely(-3, 0) };
      cols[`${stock}b`] = { cost: random.int(-1, 1), lower: rarely(-3, 0) };
      add({ [stock]: random.int(1, 2), [`${stock}b`]: 1, ...sizes }, -Infinity, spare);
      add({ ...held, [stock]: -1 }, -Infinity, 0);
    } else add({ ...held, ...sizes }, -Infinity, spare);
    if (random.chance(0.4))
      add({ [q]: 1, [small]: -random.int(1, 4), [large]: -random.int(2, 30) }, -Infinity, 0);
    const balance = { [p]: random.pick([1, 0.5, 2]), [q]: 1, [a]: -1, [b]: -1, [`b${1 - d}`]: returns };
    const opening = rarely(random.pick([-9, 4]), 0);
    add(balance, opening, random.pick([opening, opening, Infinity]));
  }
  cols.made = { ...arc(), upper: random.pick([25, Infinity]) };
  add({ made: 1, p0: -1, p1: -1 }, 0, random.pick([0, Infinity]));
  add({ q0: 1, q1: 1 }, rarely(12, -Infinity), random.int(12, 30));
  for (const client of ['a', 'b']) {
    const demand = random.int(1, 7);
    cols[`late${client}`] = { cost: 20, upper: random.pick([0, Infinity]) };
    add(
      { [`${client}0`]: 1, [`${client}1`]: 1, [`late${client}`]: 1 },
      demand,
      random.pick([demand, Infinity, Infinity]),
    );
  }
  return named(cols, rows);
}

it('changes no optimum of random supply chains', async () => {
  const backend = await createBackend();
  const statuses = new Set();
  let strengthened = 0;
  for (let seed = 0; seed < 400; seed++) {
    const model = randomChain(seeded(seed));
    const { names, problem } = model;
    if (impliedBounds(model).some((bound) => bound.includes('+'))) strengthened++;
    const expected = enumerate(problem, backend);
    statuses.add(expected.status);
    const decomposition = { master: [...names.keys()].filter((j) => names[j].startsWith('stock')) };
    for (const options of [{ method: 'tree', decomposition }, { method: 'auto' }]) {
      const result = await solve(problem, { backend, gap: 1e-7, ...options });
      expect(disagreement(result, expected), `${options.method}, seed ${seed}`).toBeUndefined();
    }
  }
  expect(strengthened).toBeGreaterThan(100);
  expect([...statuses].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});
