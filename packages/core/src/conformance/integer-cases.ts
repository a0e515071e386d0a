import type { IntegerProgram } from '../problem.js';
import type { Backend } from '../solver/backend.js';
import {
  type Answer,
  type ConformanceCase,
  ensure,
  expectEnclosure,
  expectFeasibility,
  expectOptimized,
  slack,
} from './expectations.js';
import { type Column, enumeratedProgram, INF, program, type Row } from './programs.js';

async function expectBoth(backend: Backend, mip: IntegerProgram, answer: Answer): Promise<void> {
  const before = JSON.stringify(mip);
  expectOptimized(mip, await backend.integer.optimize(mip), answer);
  expectFeasibility(mip, await backend.integer.findFeasible(mip), answer);
  ensure(JSON.stringify(mip) === before, 'the solver wrote to the program');
}

function solves(name: string, cols: Column[], rows: Row[], answer: Answer): ConformanceCase {
  return { name: `integer: ${name}`, run: (backend) => expectBoth(backend, program(cols, rows), answer) };
}

const WEIGHTS = [23, 31, 29, 44, 53, 38, 63, 85, 89, 82];
const PROFITS = [92, 57, 49, 68, 60, 43, 67, 84, 87, 72];
const BEST_PACKING = -309;

/** A knapsack beside a fixed cost, which makes all its points nearly as good in relative terms. */
function knapsack(fixedCost: number): IntegerProgram {
  const items = PROFITS.map((profit): Column => [-profit, 0, 1, 'integer']);
  return program([...items, [fixedCost, 1, 1]], [[-INF, WEIGHTS, 165]]);
}

// biome-ignore format: a case reads best with its columns on one line and its rows on the next
const SMALL_PROGRAMS = [
  solves('the optimum is not the rounded relaxation',
    [[-5, 0, INF, 'integer'], [-8, 0, INF, 'integer']],
    [[-INF, [1, 1], 6], [-INF, [5, 9], 45]], -40),
  solves('continuous columns stay continuous', [[3, 0, 5, 'integer'], [4, 0, INF]], [[2.5, [1, 1], INF]], 8),
  solves('no integer column', [[1, 0, INF]], [[1, [2], INF]], 0.5),
  solves('no columns', [], [], 0),
  solves('no rows', [[1, -2.5, 5, 'integer'], [-1, 0, 3.5]], [], -5.5),
  solves('negative integer columns', [[1, -9, -1, 'integer'], [-1, -INF, -3, 'integer']], [[-7, [2, 0], INF]], 0),
  solves('a free integer column', [[1, -INF, INF, 'integer']], [[-7, [2], INF]], -3),
  solves('a free integer column between two whole values', [[0, -INF, INF, 'integer']], [[1, [3], 2]], 'infeasible'),
  solves('fractional bounds on integer columns',
    [[1, 0.5, 3.5, 'integer'], [-1, 0.5, 3.5, 'integer']],
    [[0, [1, 1], INF]], -2),
  solves('bounds with no whole value between them', [[1, 0.2, 0.8, 'integer']], [[0, [1], 1]], 'infeasible'),
  solves('crossed bounds', [[1, 0, 1, 'integer'], [1, 2, 1]], [[0, [1, 1], 9]], 'infeasible'),
  solves('a relaxation with points but no whole one',
    [[1, 0, 4, 'integer'], [1, 0, 4, 'integer']],
    [[3, [2, 2], 3]], 'infeasible'),
  solves('an infeasible relaxation on which bound tightening never ends',
    [[1, 0, INF, 'integer'], [1, 0, INF]],
    [[-INF, [-5, 5], -10], [-5, [-4, 2], INF]], 'infeasible'),
  solves('unbounded along integer columns',
    [[-1, 0, INF, 'integer'], [0, 0, INF, 'integer']],
    [[1, [2, -3], 1]], 'unbounded'),
  solves('unbounded along a continuous column', [[1, 0, 3, 'integer'], [-1, 0, INF]], [[1, [2, 1], INF]], 'unbounded'),
  solves('an unbounded relaxation with no whole point is infeasible',
    [[0, 0, 3, 'integer'], [-1, 0, INF]],
    [[1, [2, 0], 1]], 'infeasible'),
  solves('nothing leaks through a big M',
    [[1000, 0, 1, 'integer'], [1, 0, INF], [150, 0, INF]],
    [[-INF, [-1e7, 1, 0], 0], [5, [0, 1, 1], INF]], 750),
  solves('a big M that must be paid for',
    [[1000, 0, 1, 'integer'], [1, 0, INF]],
    [[-INF, [-1e7, 1], 0], [5, [0, 1], INF]], 1005),
  solves('a set whose only points leak through a big M is empty',
    [[1000, 0, 1, 'integer'], [1, 0, INF], [150, 0, INF]],
    [[-INF, [-1e7, 1, 0], 0], [5, [0, 1, 1], INF], [-INF, [1000, 1, 150], 700]], 'infeasible'),
];

export const INTEGER_CASES: readonly ConformanceCase[] = [
  ...SMALL_PROGRAMS,
  {
    name: 'integer: 40 small programs agree with enumeration',
    async run(backend) {
      for (let seed = 0; seed < 40; seed++) {
        const [mip, best] = enumeratedProgram(seed);
        await expectBoth(backend, mip, best === INF ? 'infeasible' : best);
      }
    },
  },
  {
    name: 'integer: the gap is 0 unless one is given',
    run: (backend) => expectBoth(backend, knapsack(2e5), 2e5 + BEST_PACKING),
  },
  {
    name: 'integer: a relative gap counts the offset, and comes with a valid bound',
    async run(backend) {
      const [mip, gap, offset] = [knapsack(2e5), 0.05, -2e5];
      const result = await backend.integer.optimize(mip, { gap, offset });
      ensure(result.status === 'optimal', `the status is ${result.status}, not optimal`);
      expectEnclosure(mip, result, 2e5 + BEST_PACKING);
      const left = result.objective - result.bound;
      ensure(left <= gap * Math.abs(result.objective + offset) + slack(2e5), `a gap of ${left} is left`);
    },
  },
  {
    name: 'integer: a poor starting point does not change the optimum, and all progress encloses it',
    async run(backend) {
      const mip = knapsack(0);
      const seen: { objective: number; bound: number }[] = [];
      const onProgress = (progress: (typeof seen)[number]): void => void seen.push({ ...progress });
      expectOptimized(
        mip,
        await backend.integer.optimize(mip, { start: mip.colLower, onProgress }),
        BEST_PACKING,
      );
      for (const { objective, bound } of seen) {
        const beyond = Math.max(bound - BEST_PACKING, BEST_PACKING - objective);
        ensure(beyond <= slack(BEST_PACKING), `progress put the optimum in [${bound}, ${objective}]`);
      }
    },
  },
  {
    name: 'integer: solves that overlap, with a signal that never fires, keep their answers apart',
    async run(backend) {
      const { signal } = new AbortController();
      const solve = async (fixedCost: number): Promise<void> => {
        const mip = knapsack(fixedCost);
        expectOptimized(mip, await backend.integer.optimize(mip, { signal }), fixedCost + BEST_PACKING);
      };
      await Promise.all([solve(0), solve(100)]);
    },
  },
];
