import { createBackend as createHighs } from '@benders-ts/backend-highs';
import { createBackend } from '@benders-ts/backend-native';
import { expect, it } from 'vitest';
import { disagreement } from '../../../../test/support/fixtures.js';
import { highsOnProblem } from '../../../../test/support/highs.js';
import { toProblem } from '../../../../test/support/models.js';
import { seeded } from '../../../../test/support/random.js';
import { inspect } from '../inspect.js';
import { solve } from '../solve.js';

const SITES = 3;
const CLIENTS = 42;

/** Sites ship whole units to clients. A `flaw` makes the LP of the shipments have fractional vertices. */
function wholeShipments(random, flaw = '') {
  const ship = (site, client) => SITES + client * SITES + site;
  const cols = [
    ...Array.from({ length: SITES }, () => ({ cost: random.int(20, 200), upper: 1, integer: true })),
    ...Array.from({ length: SITES * CLIENTS }, () => ({
      cost: random.int(flaw === 'bound' ? -3 : 0, 9),
      upper: flaw === 'bound' ? 2.5 : Infinity,
      integer: random.chance(0.9),
    })),
  ];
  const rows = [];
  const add = (entries, lower, upper) => {
    const sign = random.pick([1, -1]);
    const terms = cols.map(() => 0);
    for (const [col, value] of entries) terms[col] = sign * value;
    rows.push(sign > 0 ? { terms, lower, upper } : { terms, lower: -upper, upper: -lower });
  };
  const [sites, clients] = [SITES, CLIENTS].map((count) => [...Array(count).keys()]);
  for (const site of sites) {
    const capacity = random.int(20, 70) + (flaw === 'capacity' ? 0.5 : 0);
    const weight = (client) => (flaw === 'weights' ? 1 + (client % 2) : 1);
    add([[site, -capacity], ...clients.map((client) => [ship(site, client), weight(client)])], -Infinity, 0);
  }
  for (const client of clients) {
    const demand = random.int(1, 4) - (flaw === 'demand' ? 0.5 : 0);
    add(
      sites.map((site) => [ship(site, client), 1]),
      demand,
      Infinity,
    );
  }
  if (flaw === 'triangle' || flaw === 'endless') {
    const first = cols.length;
    for (const _ of sites) cols.push({ cost: -1, upper: Infinity, integer: true });
    if (flaw === 'triangle')
      for (const k of sites)
        add(
          [
            [first + k, 1],
            [first + ((k + 1) % 3), 1],
          ],
          -Infinity,
          1,
        );
  }
  return toProblem({
    cols,
    rows: rows.map((row) => ({ ...row, terms: cols.map((_, j) => row.terms[j] ?? 0) })),
  });
}

const masterSize = (problem, options = {}) =>
  inspect(problem, options).colBlock.filter((block) => block < 0).length;

it('leaves whole-number shipments to the blocks', () => {
  const problem = wholeShipments(seeded(1));
  expect(masterSize(problem)).toBe(SITES);
  expect(masterSize(problem, { disable: ['presolve'] })).toBeGreaterThan(CLIENTS);
});

it('keeps one column of an odd cycle in the master', () => {
  expect(masterSize(wholeShipments(seeded(1), 'triangle'))).toBe(SITES + 1);
});

it.each(['capacity', 'demand', 'weights', 'bound'])(
  'keeps shipments integer despite a fractional %s',
  (flaw) => {
    expect(masterSize(wholeShipments(seeded(1), flaw))).toBeGreaterThan(CLIENTS);
  },
);

it('agrees with HiGHS on random models, and gives whole numbers', async () => {
  const backends = [await createBackend(), await createHighs()];
  const statuses = new Set();
  for (let seed = 0; seed < 45; seed++) {
    const flaw = ['', '', '', 'triangle', 'endless'][seed % 5];
    const problem = wholeShipments(seeded(seed), flaw);
    // HiGHS does not tell unbounded from infeasible, so it gets the model without the endless columns.
    const finite = highsOnProblem(flaw === 'endless' ? wholeShipments(seeded(seed)) : problem);
    const expected = flaw === 'endless' && finite.status === 'optimal' ? { status: 'unbounded' } : finite;
    statuses.add(expected.status);
    const method = ['auto', 'tree', 'bisection'][seed % 3];
    const result = await solve(problem, { backend: backends[seed % 2], method, gap: 1e-7 });
    expect(disagreement(result, expected), `seed ${seed}`).toBeUndefined();
    expect(result.warnings ?? []).toEqual([]);
    expect(result.x?.some((value, j) => problem.integer[j] && !Number.isInteger(value)) ?? false).toBe(false);
  }
  expect([...statuses].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});
