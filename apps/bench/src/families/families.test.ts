import { createBackend } from '@benders-ts/backend-highs';
import { inspect } from '@benders-ts/benders';
import { toMinimization } from '@benders-ts/core/backend';
import { expect, test } from 'vitest';
import { generate } from './families.js';

test.each([
  ['ufl:4x7', 4, 7],
  ['cflp:4x7', 4, 1],
  ['scflp:4x5x6', 4, 6],
  ['power:2x3', 14, 3],
  ['network:4x7x2x5', 7, 5],
])(
  '%s has %i master columns and %i blocks, is feasible, and follows its seed',
  async (description, master, blocks) => {
    const problem = generate(description, 'small', 1);
    const structure = inspect(problem);
    expect(structure.colBlock.filter((block) => block < 0)).toHaveLength(master);
    expect(structure.blocks).toBe(blocks);
    expect(generate(description, 'small', 1)).toEqual(problem);
    expect(generate(description, 'small', 2).cost).not.toEqual(problem.cost);
    const { integer } = await createBackend();
    expect((await integer.findFeasible(toMinimization(problem))).status).toBe('found');
  },
);

test.each([
  ['constructor', 'there is no family'],
  ['ufl:5', 'sites x clients'],
  ['ufl:5x0', 'sites x clients'],
  ['power:1x5', 'two zones'],
  ['network:3x7x1x1', 'arcs on n nodes'],
])('refuses %s', (description, message) => {
  expect(() => generate(description, 'small', 1)).toThrow(message);
});
