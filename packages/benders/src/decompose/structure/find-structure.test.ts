import { createBackend as createHighs } from '@benders-ts/backend-highs';
import { createBackend } from '@benders-ts/backend-native';
import { checkSolution } from '@benders-ts/core';
import { fromRows, rowsOf } from '@benders-ts/core/backend';
import { expect, it } from 'vitest';
import { disagreement } from '../../../../../test/support/fixtures.js';
import { highsOnProblem } from '../../../../../test/support/highs.js';
import { seeded } from '../../../../../test/support/random.js';
import { linkedDays } from '../../../test/linked-models.js';
import { inspect } from '../../inspect.js';
import { solve } from '../../solve.js';

const row = (index, value, lower, upper) => ({
  index: Int32Array.from(index),
  value: Float64Array.from(value),
  lower,
  upper,
});

function linearProblem(cost, rows) {
  const zeros = new Float64Array(cost.length);
  const box = { colLower: zeros, colUpper: zeros.map(() => Infinity), integer: new Uint8Array(cost.length) };
  return { sense: 'min', offset: 0, cost: Float64Array.from(cost), ...box, ...fromRows(rows, cost.length) };
}

/** Three plant sizes, then for each of a thousand days their outputs and a shortfall. */
function capacityPlanning() {
  const random = seeded(1);
  const cost = [9000, 5000, 1500];
  const rows = [];
  for (let day = 0; day < 1000; day++) {
    const first = cost.length;
    cost.push(2, 8, 20, 90);
    for (let plant = 0; plant < 3; plant++) rows.push(row([first + plant, plant], [1, -1], -Infinity, 0));
    rows.push(row([first, first + 1, first + 2, first + 3], [1, 1, 1, 1], random.int(50, 200), Infinity));
  }
  return linearProblem(cost, rows);
}

it('finds the first stage of a stochastic LP that was written out in full', async () => {
  const problem = capacityPlanning();
  const { blocks, colBlock, pays } = inspect(problem);
  expect([blocks, pays, ...colBlock.slice(0, 4)]).toEqual([1000, true, -1, -1, -1, 0]);
  const result = await solve(problem, { backend: await createBackend() });
  expect(result.blocks).toBe(1000);
  expect(
    disagreement(result, await solve(problem, { backend: await createHighs(), method: 'whole' })),
  ).toBeUndefined();
});

it("leaves the user's own decomposition as it is", () => {
  expect(inspect(capacityPlanning(), { decomposition: { master: [0] } }).blocks).toBe(1);
});

const backend = await createBackend();

function namedLinks(problem, options = {}) {
  const { linkingRows = [], linkingCols = [], blocks } = inspect(problem, options);
  const kinds = linkingCols.map((col) => problem.colNames[col].split('_')[0]);
  return {
    rows: linkingRows.map((i) => problem.rowNames[i]),
    kinds: [...new Set(kinds)].sort(),
    many: blocks > 7,
  };
}

function shuffled(problem, random) {
  const order = random.permutation(problem.cost.length);
  const place = [];
  for (const [j, col] of order.entries()) place[col] = j;
  const rows = rowsOf(problem).map((each) => ({ ...each, index: each.index.map((col) => place[col]) }));
  const rowOrder = random.permutation(rows.length);
  const moved = (key) => [key, problem[key].map((_, j) => problem[key][order[j]])];
  return {
    ...problem,
    ...Object.fromEntries(['cost', 'colLower', 'colUpper', 'integer', 'colNames'].map(moved)),
    ...fromRows(
      rowOrder.map((i) => rows[i]),
      order.length,
    ),
    rowNames: rowOrder.map((i) => problem.rowNames[i]),
  };
}

it.each([
  [['cap'], ['cap'], []],
  [['store'], [], ['held']],
  [['cap', 'share', 'store'], ['cap', 'share'], ['held']],
  [['cap', 'total'], ['cap'], ['total']],
  [['cap', 'yearly'], ['cap'], ['emitted', 'yearly']],
])('finds the links %j in any order of rows and columns', (links, rows, kinds) => {
  const problem = linkedDays(links, { days: 100 });
  for (let seed = 0; seed < 3; seed++) {
    const found = namedLinks(shuffled(problem, seeded(seed)));
    expect({ ...found, rows: found.rows.sort() }).toEqual({ rows, kinds, many: true });
  }
});

it.each([
  ['auto', ['cap', 'store', 'total'], { integers: 1 }],
  ['bisection', ['share'], { integers: 1 }],
  ['auto', ['cap', 'store', 'yearly'], { integers: 0, days: 130 }],
])('solves by %s with the links %j, and speaks of the own columns only', async (method, links, sizes) => {
  const problem = linkedDays(links, sizes);
  const events = [];
  const result = await solve(problem, {
    backend,
    method,
    gap: 1e-6,
    onProgress: (event) => events.push(event),
  });
  expect(disagreement(result, highsOnProblem(problem))).toBeUndefined();
  expect(checkSolution(problem, result.x).feasible).toBe(true);
  const { colBlock, blocks } = inspect(problem);
  const masterColumns = [...colBlock.keys()].filter((col) => colBlock[col] === -1);
  expect(events[0]).toMatchObject({ masterColumns, blocks });
  expect(blocks).toBeGreaterThan(7);
  expect(events.filter(({ x }) => x && x.length !== masterColumns.length)).toEqual([]);
});

const changed = (problem, key, name, value) => {
  const names = key.startsWith('row') ? problem.rowNames : problem.colNames;
  return { ...problem, [key]: problem[key].map((old, k) => (names[k].startsWith(name) ? value : old)) };
};

it.each([
  ['optimal', 'no load may be shed', (lp) => changed(lp, 'colUpper', 'shed', 0)],
  ['optimal', 'the cap must be met exactly', (lp) => changed(lp, 'rowLower', 'cap', lp.rowUpper.at(-1))],
  [
    'infeasible',
    'only coal is left',
    (lp) => changed(changed(lp, 'colUpper', 'shed', 0), 'colUpper', 'wind', 0),
  ],
  ['unbounded', 'stores earn a subsidy', (lp) => changed(lp, 'cost', 'built_0_2', -1)],
])('finds by level sets that a linked LP is %s where %s', async (status, _, change) => {
  const problem = change(linkedDays(['cap', 'store'], { integers: 0, days: 130 }));
  const result = await solve(problem, { backend });
  expect(result).toMatchObject({ status, stabilisation: 'level-set', warnings: [] });
  expect(disagreement(result, highsOnProblem(problem))).toBeUndefined();
  expect(result.iterations).toBeLessThan(100);
});

it('takes up a start that gives the integer columns alone, and a checkpoint', async () => {
  const problem = linkedDays(['cap', 'store']);
  const start = Object.fromEntries(
    problem.colNames.filter((_, j) => problem.integer[j]).map((name) => [name, 3]),
  );
  const fix = (bounds) => bounds.map((bound, j) => (problem.integer[j] ? 3 : bound));
  const fixed = { ...problem, colLower: fix(problem.colLower), colUpper: fix(problem.colUpper) };
  const { objective } = highsOnProblem(fixed);
  const saved = [];
  const checkpoint = { load: async () => saved.at(-1), save: async (text) => void saved.push(text) };
  for (const options of [{ start }, {}]) {
    const result = await solve(problem, { backend, checkpoint, maxIterations: 1, ...options });
    expect(result.objective).toBeCloseTo(objective, 3);
    expect(result.warnings).toEqual([]);
  }
});

it('uses only the kinds of link that are not disabled', () => {
  expect(namedLinks(linkedDays(['cap']), { disable: ['linking-rows'] }).many).toBe(false);
  expect(namedLinks(linkedDays(['store']), { disable: ['linking-columns'] }).many).toBe(false);
  expect(namedLinks(linkedDays(['total']), { disable: ['presolve'] }).rows).toEqual(['accounts']);
});

it('leaves small models and transportation problems as they are', () => {
  expect(inspect(linkedDays(['cap', 'store'], { days: 20 })).blocks).toBe(1);
  const line = (length, at) =>
    row(
      Array.from({ length }, (_, k) => at(k)),
      new Array(length).fill(1),
      1,
      9,
    );
  const supplies = Array.from({ length: 10 }, (_, i) => line(400, (j) => 400 * i + j));
  const demands = Array.from({ length: 400 }, (_, j) => line(10, (i) => 400 * i + j));
  const problem = linearProblem(new Array(4000).fill(1), [...supplies, ...demands]);
  expect(inspect(problem)).toMatchObject({ blocks: 1, pays: false });
});

/** Twenty sites share their capacity among the products that they send to their clients. */
function sharedSites(products, clients = 100) {
  const random = seeded(2);
  const sites = [...Array(20).keys()];
  const cost = sites.map(() => random.int(500, 900));
  const sent = sites.map(() => []);
  const rows = [];
  for (let order = 0; order < clients * products; order++) {
    const cols = sites.map((site) => cost.length + site);
    for (const site of sites) sent[site].push(cols[site]);
    cost.push(...sites.map(() => random.int(1, 20)));
    rows.push(
      row(
        cols,
        sites.map(() => 1),
        random.int(1, 9),
        Infinity,
      ),
    );
  }
  for (let product = 0; product < products; product++) {
    const cols = sent
      .flatMap((own) => own.slice(clients * product, clients * (product + 1)))
      .sort((a, b) => a - b);
    rows.push(
      row(
        cols,
        cols.map(() => 1),
        -Infinity,
        900,
      ),
    );
  }
  for (const site of sites)
    rows.push(row([site, ...sent[site]], [-150 * products, ...sent[site].map(() => 1)], -Infinity, 0));
  const problem = linearProblem(cost, rows);
  problem.integer.fill(1, 0, sites.length);
  return problem;
}

it('leaves a flat block whole rather than give each site a budget for each product', () => {
  expect(inspect(sharedSites(10))).toMatchObject({ blocks: 1, pays: true });
});

it('starts with the tree on a single block of few rows', async () => {
  const starts = [];
  const onProgress = (event) => event.type === 'start' && starts.push(event.method);
  await solve(sharedSites(1, 60), { backend: await createBackend(), onProgress, maxIterations: 1 });
  expect(starts).toEqual(['tree']);
});
