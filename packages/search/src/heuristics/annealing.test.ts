import { findViolations, toMinimization } from '@benders-ts/core/backend';
import { expect, it } from 'vitest';
import { toProblem } from '../../../../test/support/models.js';
import { seeded } from '../../../../test/support/random.js';
import { Model } from '../model.js';
import { Annealing } from './annealing.js';
import { findChoices } from './reassignment.js';

/** Jobs earn what they take of a machine, and a hidden assignment fills all three machines exactly. */
function exactFill(seed) {
  const random = seeded(seed);
  const sizes = Array.from({ length: 60 }, () => random.int(1, 25));
  const hidden = Array.from({ length: 20 }, (_, job) => 3 * job + random.int(0, 2));
  const capacities = [0, 1, 2].map((m) => hidden.reduce((sum, j) => sum + (j % 3 === m ? sizes[j] : 0), 0));
  const rows = [
    ...hidden.map((_, job) => ({
      terms: sizes.map((_, j) => Number(Math.floor(j / 3) === job)),
      lower: 1,
      upper: 1,
    })),
    ...capacities.map((upper, m) => ({ terms: sizes.map((size, j) => (j % 3 === m ? size : 0)), upper })),
  ];
  const cols = sizes.map((size) => ({ cost: -size, upper: 1, integer: true }));
  return { program: toMinimization(toProblem({ cols, rows })), optimum: -capacities.reduce((a, b) => a + b) };
}

it.each([1, 2, 3, 4])('fills every machine exactly, from an infeasible start (%i)', (seed) => {
  const { program, optimum } = exactFill(seed);
  const model = new Model(program);
  const choices = findChoices(model);
  const start = program.cost.map((_, j) => Number(j % 3 === 0));
  const point = new Annealing(model, choices, start, 1).search(100_000, optimum + 0.5, choices);
  expect(findViolations(program, point)).toEqual([]);
  expect(point.reduce((sum, value, j) => sum + value * program.cost[j], 0)).toBe(optimum);
});

it('finds no choices where rows only limit how many columns are taken', () => {
  const { program } = exactFill(1);
  expect(findChoices(new Model({ ...program, rowLower: program.rowLower.map(() => -Infinity) }))).toEqual([]);
});
