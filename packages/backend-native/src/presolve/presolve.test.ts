import type { LinearProgram } from '@benders-ts/core/backend';
import { expect, test } from 'vitest';
import type { DenseModel } from '../../../../test/support/models.js';
import { seeded } from '../../../../test/support/random.js';
import { faultOf, optimumOf, programOf, randomProgram } from '../../test/programs.js';
import { SimplexSession } from '../session/simplex-session.js';
import { presolve as inPasses, type Presolved } from './presolve.js';

function presolve(program: LinearProgram): Presolved {
  const passes = inPasses(program);
  for (;;) {
    const { value } = passes.next();
    if (value) return value;
  }
}

test.each<[string, number, DenseModel]>([
  ['a row with one entry', -6, { cols: [{ cost: -2 }], rows: [{ terms: [-4], lower: -12 }] }],
  [
    'a row that fixes its columns',
    0,
    { cols: [{ cost: -1 }, { cost: -3 }], rows: [{ terms: [1, 2], upper: 0 }] },
  ],
  [
    'a column that only costs',
    2,
    { cols: [{ cost: 1, lower: 2 }, { cost: 1 }], rows: [{ terms: [1, 1], upper: 9 }] },
  ],
  [
    'a free column in one row',
    1,
    {
      cols: [
        { cost: 1, lower: -Infinity },
        { cost: 1, upper: 3 },
      ],
      rows: [{ terms: [1, 2], lower: 4 }],
    },
  ],
  [
    'an equation of two columns',
    -9,
    {
      cols: [
        { cost: -1, lower: 1, upper: 50 },
        { cost: -1, lower: 1, upper: 4 },
      ],
      rows: [
        { terms: [1, -2], lower: 0, upper: 0 },
        { terms: [1, 1], upper: 9 },
      ],
    },
  ],
])('%s is removed, and comes back with its dual', (_, objective, model) => {
  const program = programOf(model);
  const presolved = presolve(program);
  expect(presolved.program.matrix).toMatchObject({ rows: 0, cols: 0 });
  const result = presolved.postsolve(optimumOf(new SimplexSession(presolved.program).solve()));
  expect(result.objective).toBeCloseTo(objective, 12);
  expect(faultOf(program, result)).toBeUndefined();
});

test('a cost that cancels to rounding error opens no ray', () => {
  const free = { lower: -Infinity };
  const cols = [
    { cost: 0.1, ...free },
    { cost: 0.3, ...free },
  ];
  const { program } = presolve(programOf({ cols, rows: [{ terms: [1, 3], lower: 2, upper: 2 }] }));
  expect(optimumOf(new SimplexSession(program).solve()).objective).toBe(0);
});

test('random programs keep their status, and their optima are proved in the original', () => {
  let removed = 0;
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const program = randomProgram(random, {
      rows: random.int(1, 25),
      cols: random.int(1, 25),
      spread: seed % 2,
    });
    const presolved = presolve(program);
    const result = new SimplexSession(presolved.program).solve();
    expect(result.status, `seed ${seed}`).toBe(new SimplexSession(program).solve().status);
    if (result.status === 'optimal') {
      expect(faultOf(program, presolved.postsolve(result)), `seed ${seed}`).toBeUndefined();
    }
    removed += program.matrix.rows - presolved.program.matrix.rows;
  }
  expect(removed).toBeGreaterThan(1000);
});
