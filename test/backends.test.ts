import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as glpk from '@benders-ts/backend-glpk';
import * as highs from '@benders-ts/backend-highs';
import * as jslp from '@benders-ts/backend-jslp';
import * as native from '@benders-ts/backend-native';
import { solve } from '@benders-ts/benders';
import { toMinimization } from '@benders-ts/core/backend';
import { readModel } from '@benders-ts/formats/node';
import { describe, expect, test } from 'vitest';
import { disagreement, FIXTURES, fixturePath } from './support/fixtures.js';
import { toProblem } from './support/models.js';

const backends = [];
for (const { createBackend } of [native, highs, glpk, jslp]) backends.push(await createBackend());
const models = await Promise.all(FIXTURES.map(({ path }) => readModel(path)));
const workedExample = await readModel(fixturePath('traps/worked-example.lp'));

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** The JavaScript heap, and what lies outside it: typed arrays and WebAssembly memories. */
async function megabytesInUse() {
  for (let pass = 0; pass < 3; pass++) {
    collectGarbage();
    await new Promise(setImmediate);
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

/** Easy to solve, but so wide that a thousand forgotten copies of it would show. */
const wide = toMinimization(
  toProblem({
    cols: Array.from({ length: 200 }, (_, j) => ({ cost: 1 + j, integer: j === 0 })),
    rows: [1, 2].map((lower) => ({
      terms: Array.from({ length: 200 }, (_, j) => (j % lower) + 1),
      lower: lower + 0.5,
    })),
  }),
);

describe.each(backends)('$name', (backend) => {
  test.each(['bisection', 'iterative', 'tree', 'whole'] as const)(
    'gives the indexed answer on every trap and hostile model by %s',
    async (method) => {
      const wrong = [];
      for (const [k, fixture] of FIXTURES.entries()) {
        const fault = disagreement(await solve(models[k], { backend, method, gap: 0 }), fixture);
        if (fault) wrong.push(`${fixture.name}: ${fault}`);
      }
      expect(wrong).toEqual([]);
    },
  );

  test('takes the worked example to 88 by the textbook method', async () => {
    const result = await solve(workedExample, { backend, method: 'textbook' });
    expect(result).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(88, 6),
      values: { x1: 0, x2: 0, x3: 2, y2: expect.closeTo(3.5, 6) },
    });
  });

  test('does not grow its memory over a thousand solves', async () => {
    const solveMany = async (count) => {
      for (let k = 0; k < count; k += 5) {
        for (const once of [false, false, false, true]) {
          const session = backend.lp.open(wide, { once });
          expect(session.solve().status).toBe('optimal');
          session.dispose();
        }
        expect((await backend.integer.optimize(wide)).objective).toBeCloseTo(2.5, 6);
      }
    };
    await solveMany(100);
    const before = await megabytesInUse();
    await solveMany(1000);
    expect((await megabytesInUse()) - before).toBeLessThan(3);
  });
});

test.each(backends)('a $name master works with subproblems on every other backend', async (masterBackend) => {
  for (const backend of backends) {
    const result = await solve(workedExample, { backend, masterBackend, method: 'bisection' });
    expect(disagreement(result, { status: 'optimal', objective: 88 })).toBeUndefined();
  }
});
