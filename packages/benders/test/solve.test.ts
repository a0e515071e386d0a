import { createBackend } from '@benders-ts/backend-native';
import { checkSolution, InputError } from '@benders-ts/core';
import { describe, expect, it } from 'vitest';
import { toProblem } from '../../../test/support/models.js';
import { solve } from '../src/index.js';
import { withLpResults } from './faulty-backends.js';
import { trap } from './trap.js';
import { warehouses } from './warehouses.js';

const backend = await createBackend();
const model = warehouses({ seed: 5, sites: 14, clients: 14, scenarios: 2, slack: 2.5 });
const optimum = (await solve(model, { backend, method: 'whole', gap: 0 })).objective;

function expectEnclosure({ objective, bound, x }) {
  expect(bound).toBeLessThanOrEqual(optimum + 1e-6);
  expect(objective).toBeGreaterThanOrEqual(optimum - 1e-6);
  expect(checkSolution(model, x)).toMatchObject({ feasible: true, objective: expect.closeTo(objective, 6) });
}

describe.each(['bisection', 'iterative', 'tree'])('%s', (method) => {
  it('stops at the iteration limit with a point and a bound', async () => {
    const result = await solve(model, { backend, method, maxIterations: 4 });
    expect(result).toMatchObject({ status: 'iteration-limit', iterations: 4 });
    expectEnclosure(result);
  });

  it('stops on a signal with a point and a bound', async () => {
    const controller = new AbortController();
    const onProgress = (event) => event.type === 'bounds' && event.iterations >= 4 && controller.abort();
    const result = await solve(model, { backend, method, signal: controller.signal, onProgress });
    expect(result.status).toBe('interrupted');
    expectEnclosure(result);
  });

  it('reports bounds that only ever close in', async () => {
    const events = [];
    await solve(model, { backend, method, onProgress: (event) => events.push(event) });
    expect(events[0]).toEqual({ type: 'start', method, masterColumns: [...Array(14).keys()], blocks: 2 });
    const series = (key) => events.filter((e) => e.type === 'bounds' && e[key] !== null).map((e) => e[key]);
    expect(series('bound')).toEqual(series('bound').sort((a, b) => a - b));
    expect(series('objective')).toEqual(series('objective').sort((a, b) => b - a));
    expect(series('bound').at(-1)).toBeLessThanOrEqual(optimum + 1e-6);
  });

  it('does not believe a subproblem solution that breaks the model', async () => {
    const subproblemBackend = withLpResults(backend, (result) =>
      result.status === 'optimal' ? { ...result, x: result.x.map((y) => y + 5) } : result,
    );
    const result = await solve(trap('worked-example'), { backend, subproblemBackend, method });
    expect(result).toMatchObject({ status: 'numerical-trouble', x: null });
  });
});

describe.each(['bisection', 'iterative', 'tree', 'textbook', 'whole'])('%s', (method) => {
  it('ends at once when it has no time', async () => {
    const result = await solve(trap('worked-example'), { backend, method, timeLimit: 0 });
    expect(result).toMatchObject({ status: 'time-limit', objective: null, x: null });
  });

  it('solves a model with no columns to its constant', async () => {
    const result = await solve(toProblem({ offset: 7, cols: [], rows: [] }), { backend, method });
    expect(result).toMatchObject({ status: 'optimal', objective: 7 });
  });

  it('calls crossed bounds infeasible', async () => {
    const cols = [
      { cost: 1, upper: 3, integer: true },
      { cost: 1, lower: 2, upper: 1 },
    ];
    const result = await solve(toProblem({ cols, rows: [{ terms: [1, 1], lower: 1 }] }), { backend, method });
    expect(result.status).toBe('infeasible');
  });
});

it('bisects through findFeasible and LPs alone', async () => {
  let probes = 0;
  const integer = {
    findFeasible(program, limits) {
      probes++;
      return backend.integer.findFeasible(program, limits);
    },
    optimize: () => Promise.reject(new Error('the bisection master may not optimise')),
  };
  const result = await solve(model, { backend: { ...backend, integer }, method: 'bisection', gap: 1e-6 });
  expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(optimum, 2), warnings: [] });
  expect(probes).toBeGreaterThan(1);
});

it('gives values by name, whatever the names are', async () => {
  const { values } = await solve(trap('awkward-names'), { backend });
  expect(Object.keys(values).sort()).toEqual(['__proto__', 'constructor', 'feasible', 'idle', 'result']);
});

describe.each(['tree', 'whole'])('a start under %s', (method) => {
  const options = { backend, method, maxIterations: 1, gap: 0.5 };

  it('is completed from its integer columns', async () => {
    const result = await solve(trap('worked-example'), { ...options, start: { x3: 2 } });
    expect(result.objective).toBeCloseTo(88, 9);
    expect(result.warnings).toEqual([]);
  });

  it('is passed over with a warning if it is not feasible', async () => {
    const result = await solve(trap('worked-example'), { ...options, start: { x3: 9 } });
    expect(result.warnings).toEqual([expect.stringContaining('not feasible')]);
  });
});

it.each([
  [{ backend: Promise.resolve(backend) }, /await createBackend/],
  [{ method: 'fast' }, /method must be one of/],
  [{ gap: -1 }, /gap must be/],
  [{ timeLimit: '5' }, /timeLimit must be/],
  [{ maxIterations: 1.5 }, /maxIterations must be/],
  [{ disable: ['magic'] }, /"magic"/],
  [{ start: { x9: 1 } }, /unknown column "x9"/],
  [{ start: { x1: NaN } }, /"x1" the value NaN/],
])('refuses the options %o', async (options, cause) => {
  const attempt = solve(trap('worked-example'), { backend, ...options });
  await expect(attempt).rejects.toThrow(cause);
  await expect(attempt).rejects.toBeInstanceOf(InputError);
});

it('solves the model whole when `auto` runs into trouble by decomposing', async () => {
  const subproblemBackend = withLpResults(backend, () => ({ status: 'failed', reason: 'out of order' }));
  const result = await solve(model, { backend, subproblemBackend, gap: 1e-7 });
  expect(result).toMatchObject({ status: 'optimal', method: 'whole', objective: expect.closeTo(optimum, 3) });
  expect(result.warnings).toEqual([expect.stringContaining('out of order')]);
});

it('takes the word of a backend that runs out of time a little early', async () => {
  const hasty = withLpResults(backend, () => ({ status: 'limit', reason: 'time' }));
  const result = await solve(trap('no-integers'), { backend: hasty, method: 'whole', timeLimit: 60 });
  expect(result.status).toBe('time-limit');
});
