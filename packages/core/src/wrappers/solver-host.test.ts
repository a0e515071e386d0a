import { expect, test } from 'vitest';
import { marketSplit } from '../conformance/programs.js';
import { SolverHost } from './solver-host.js';
import { wrapSolver } from './wrap-solver.js';

const MIP = marketSplit();

/** A solver whose behaviour the first cost selects. Its reason tells on which thread it ran. */
async function load() {
  let crashed = false;
  return {
    solve(program, _, report) {
      if (program.cost[0] === 1) {
        report({ status: 'limit', bound: -5 });
        for (;;);
      }
      if (program.cost[0] === 2) {
        crashed = true;
        throw new Error('aborted');
      }
      const { isMainThread } = process.getBuiltinModule('node:worker_threads');
      return { status: 'refused', reason: crashed ? 'spoiled' : isMainThread ? 'here' : 'elsewhere' };
    },
  };
}

const [SOUND, HANG, CRASH] = [0, 1, 2];

async function hosted(source = {}) {
  const host = await SolverHost.load({
    library: null,
    specifier: 'highs',
    importer: import.meta.url,
    load,
    ...source,
  });
  const { integer } = wrapSolver({
    name: 'mock',
    capabilities: { warmStart: false, duals: false, rays: false },
    selfSufficient: true,
    solve: (program, request) => host.solve(program, request),
  });
  // The second column makes the bound that the columns alone give −9.
  return (behaviour, options = {}) =>
    integer.optimize({ ...MIP, cost: MIP.cost.with(0, behaviour).with(1, -9) }, options);
}

const quiet = () => ({ signal: new AbortController().signal });

test('only a solve with a signal moves to another thread', async () => {
  const optimize = await hosted();
  expect((await optimize(SOUND)).reason).toBe('mock: here');
  expect((await optimize(SOUND, quiet())).reason).toBe('mock: elsewhere');
});

test('a solver that hangs is cut off at its deadline, with the bound that it reported', async () => {
  const optimize = await hosted();
  const result = await optimize(HANG, { deadline: performance.now() + 200 });
  expect(result).toMatchObject({ status: 'limit', reason: 'time', bound: -5 });
  expect((await optimize(SOUND)).reason).toBe('mock: here');
});

test('a solver that hangs on another thread is cut off at its deadline too', async () => {
  const optimize = await hosted();
  const result = await optimize(HANG, { ...quiet(), deadline: performance.now() + 100 });
  expect(result).toMatchObject({ status: 'limit', reason: 'time' });
  expect((await optimize(SOUND, quiet())).reason).toBe('mock: elsewhere');
});

test('a solver that hangs is stopped by a signal, with the bound that it reported', async () => {
  const optimize = await hosted();
  const controller = new AbortController();
  const onProgress = () => setTimeout(() => controller.abort());
  const result = await optimize(HANG, { signal: controller.signal, onProgress });
  expect(result).toMatchObject({ status: 'limit', reason: 'aborted', bound: -5 });
  expect((await optimize(SOUND, quiet())).reason).toBe('mock: elsewhere');
});

test.each([
  ['here', () => ({})],
  ['elsewhere', quiet],
])('an instance that crashed %s is replaced', async (place, options) => {
  const optimize = await hosted();
  expect((await optimize(CRASH, options())).status).toBe('failed');
  expect((await optimize(SOUND, options())).reason).toBe(`mock: ${place}`);
});

test.each([
  ['its package cannot be found', { specifier: './bundled-away.js' }],
  ['its loader refers to something outside itself', { load: () => load() }],
])('a solver stays on this thread if %s', async (_, source) => {
  const optimize = await hosted(source);
  expect((await optimize(SOUND, quiet())).reason).toBe('mock: here');
});
