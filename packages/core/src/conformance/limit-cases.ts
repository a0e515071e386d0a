import { dualBound } from '../certificates.js';
import type { IntegerProgram } from '../problem.js';
import type { Backend } from '../solver/backend.js';
import type { Limits } from '../solver/lp.js';
import { Pacer } from '../solver/pacer.js';
import {
  type ConformanceCase,
  ensure,
  expectEnclosure,
  expectLp,
  expectOptimized,
  withSession,
} from './expectations.js';
import { enumeratedProgram, marketSplit, plantedProgram } from './programs.js';

/** How long a search that would take hours is left to run. */
const SHORT_MS = 250;

const [LP, OPTIMUM] = plantedProgram(1, 20, 25);

/** The market split with no misses allowed. Its planted point remains. */
function exactSplit(): IntegerProgram {
  const mip = marketSplit();
  return { ...mip, colUpper: mip.colUpper.map((upper, j) => (mip.integer[j] ? upper : 0)) };
}

async function expectUnspoiled(backend: Backend): Promise<void> {
  const [mip, best] = enumeratedProgram(2);
  expectOptimized(mip, await backend.integer.optimize(mip), best === Infinity ? 'infeasible' : best);
}

function stopsLp(name: string, reason: string, limits: () => Limits): ConformanceCase {
  return {
    name: `limits: ${name} stops a linear solve, and the session goes on`,
    run: (backend) =>
      withSession(backend, LP, undefined, (session) => {
        const result = session.solve(limits());
        ensure(result.status === 'limit', `the status is ${result.status}, not limit`);
        ensure(result.reason === reason, `the reason is ${result.reason}, not ${reason}`);
        expectLp(LP, session.solve(), OPTIMUM);
      }),
  };
}

function stopsSearch(name: string, limits: () => Limits): ConformanceCase[] {
  return [
    {
      name: `limits: ${name} stops optimize with a valid bound, and the next solve is sound`,
      async run(backend) {
        const mip = marketSplit();
        const result = await backend.integer.optimize(mip, limits());
        ensure(result.status === 'limit', `the status is ${result.status}, not limit`);
        expectEnclosure(mip, result, 0);
        await expectUnspoiled(backend);
      },
    },
    {
      name: `limits: ${name} makes findFeasible unknown, never empty`,
      async run(backend) {
        const { status } = await backend.integer.findFeasible(exactSplit(), limits());
        ensure(status === 'unknown', `the status is ${status}, not unknown`);
      },
    },
  ];
}

const pastDeadline = (): Limits => ({ deadline: performance.now() - 1 });
const firedSignal = (): Limits => ({ signal: AbortSignal.abort() });

/** A solver that does not hear the signal meets the deadline behind it, and is told so. */
async function withLaterSignal(solve: (limits: Limits) => Promise<string>, expected: string): Promise<void> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), SHORT_MS);
  const deadline = performance.now() + 40 * SHORT_MS;
  const status = await solve({ signal: controller.signal, deadline }).finally(() => clearTimeout(timer));
  ensure(controller.signal.aborted && performance.now() < deadline, 'the signal did not end the solve');
  ensure(status === expected, `the status is ${status}, not ${expected}`);
}

export const LIMIT_CASES: readonly ConformanceCase[] = [
  stopsLp('a deadline that has passed', 'time', pastDeadline),
  stopsLp('a signal that has fired', 'aborted', firedSignal),
  {
    name: 'limits: a deadline counts from now, not from the first solve',
    run: (backend) =>
      withSession(backend, LP, undefined, (session) => {
        const negated = LP.cost.map((cost) => -cost);
        for (const began = performance.now(); performance.now() - began < SHORT_MS; ) {
          for (const cost of [negated, LP.cost]) {
            session.setCosts(cost);
            const deadline = performance.now() + SHORT_MS / 5;
            const { status } = session.solve({ deadline });
            ensure(
              status !== 'limit' || performance.now() > deadline - SHORT_MS / 10,
              'it stopped long before its deadline',
            );
          }
        }
      }),
  },
  {
    name: 'limits: a cutoff ends a solve only with duals that prove it',
    run: (backend) =>
      withSession(backend, LP, undefined, (session) => {
        const cutoff = OPTIMUM - 1;
        const result = session.solve({ cutoff });
        if (result.status !== 'limit') expectLp(LP, result, OPTIMUM);
        else
          ensure(
            result.rowDuals && dualBound(LP, result.rowDuals) >= cutoff,
            'the duals do not prove the cutoff',
          );
        expectLp(LP, session.solve({ cutoff: OPTIMUM + 1 }), OPTIMUM);
      }),
  },
  {
    name: 'limits: a solve that is offered pauses or few pivots still reaches the optimum',
    run: (backend) =>
      withSession(backend, LP, undefined, async (session) => {
        for (const limits of [{ iterations: 1 }, { pauseAt: performance.now() }]) {
          const result = session.solve(limits);
          if (result.status !== 'limit') expectLp(LP, result, OPTIMUM);
        }
        expectLp(LP, await new Pacer().solve(session), OPTIMUM);
      }),
  },
  ...stopsSearch('a deadline that has passed', pastDeadline),
  ...stopsSearch('a signal that has fired', firedSignal),
  ...stopsSearch('a deadline within a long search', () => ({ deadline: performance.now() + SHORT_MS })),
  {
    name: 'limits: a timer runs during a long search, and its signal stops it',
    async run(backend) {
      const { integer } = backend;
      await withLaterSignal(
        async (limits) => (await integer.optimize(marketSplit(), limits)).status,
        'limit',
      );
      await withLaterSignal(
        async (limits) => (await integer.findFeasible(exactSplit(), limits)).status,
        'unknown',
      );
      await expectUnspoiled(backend);
    },
  },
];
