import { createBackend as createHighs } from '@benders-ts/backend-highs';
import { toMinimization } from '@benders-ts/core/backend';
import { expect, test } from 'vitest';
import { enumerate } from '../../../test/support/enumerate.js';
import { disagreement } from '../../../test/support/fixtures.js';
import { randomModel, toProblem } from '../../../test/support/models.js';
import { seeded } from '../../../test/support/random.js';
import { createBackend } from './index.js';

const backend = await createBackend();

test('random models with columns switched by a big M agree with enumeration', async () => {
  const reference = await createHighs();
  const wrong = [];
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const { cols, rows } = randomModel(random);
    for (let gates = 0; gates < 2; gates++) {
      const terms = cols.map(() => 0).with(random.int(0, cols.length - 1), random.pick([1, -1]));
      rows.push({ terms: [...terms, -(10 ** random.int(5, 8))], upper: 0 });
      cols.push({ cost: random.int(1, 50), upper: 1, integer: true });
    }
    const problem = toProblem({ cols, rows });
    const fault = disagreement(
      await backend.integer.optimize(toMinimization(problem)),
      enumerate(problem, reference),
    );
    if (fault) wrong.push(`seed ${seed}: ${fault}`);
  }
  expect(wrong).toEqual([]);
});

test('a program too large for a dense tableau fails at once, and says so', () => {
  const size = 6000;
  const diagonal = Int32Array.from({ length: size + 1 }, (_, k) => k);
  const filled = (value) => new Float64Array(size).fill(value);
  const session = backend.lp.open({
    matrix: { rows: size, cols: size, start: diagonal, index: diagonal.subarray(0, size), value: filled(1) },
    cost: filled(1),
    colLower: filled(0),
    colUpper: filled(Infinity),
    rowLower: filled(1),
    rowUpper: filled(Infinity),
  });
  expect(session.solve()).toEqual({ status: 'failed', reason: expect.stringContaining('too large') });
});
