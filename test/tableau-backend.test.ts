import { solve } from '@benders-ts/benders';
import { conformanceCases } from '@benders-ts/core/conformance';
import { readModel } from '@benders-ts/formats/node';
import { expect, test } from 'vitest';
import { createBackend } from '../examples/tableau-backend.js';
import { fixturePath } from './support/fixtures.js';

const backend = await createBackend();

for (const { name, run } of conformanceCases) test(name, () => run(backend));

test.each(['bisection', 'iterative', 'tree', 'textbook'] as const)(
  'solves the worked example by %s',
  async (method) => {
    const result = await solve(await readModel(fixturePath('traps/worked-example.lp')), { backend, method });
    expect(result).toMatchObject({ status: 'optimal', backend: 'tableau', objective: expect.closeTo(88, 6) });
  },
);
