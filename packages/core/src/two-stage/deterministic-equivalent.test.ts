import { expect, test } from 'vitest';
import { toProblem } from '../../../../test/support/models.js';
import { deterministicEquivalent } from './deterministic-equivalent.js';
import { scenarioAt } from './scenarios.js';
import type { TwoStageProblem } from './two-stage-problem.js';

const program: TwoStageProblem = {
  core: {
    ...toProblem({
      sense: 'max',
      offset: 7,
      cols: [{ cost: 1 }, { cost: 8, upper: 5, integer: true }],
      rows: [
        { terms: [1, 0], upper: 4 },
        { terms: [0, 2], upper: 9 },
      ],
    }),
    colNames: ['y@1', 'y'],
    rowNames: ['first', 'second'],
  },
  firstStageCols: 1,
  firstStageRows: 1,
  factors: [
    [
      { probability: 0.25, changes: [{ target: 'matrix', row: 1, col: 0, value: -3 }] },
      {
        probability: 0.75,
        changes: [
          { target: 'matrix', row: 1, col: 1, value: 0 },
          { target: 'cost', col: 1, value: 4 },
          { target: 'colLower', col: 1, value: 1 },
          { target: 'rowUpper', row: 1, value: 6 },
        ],
      },
    ],
  ],
};

test('each scenario gets its own copy, weighted, under names that clash with none', () => {
  expect(deterministicEquivalent(program)).toEqual({
    ...toProblem({
      sense: 'max',
      offset: 7,
      cols: [
        { cost: 1 },
        { cost: 2, upper: 5, integer: true },
        { cost: 3, lower: 1, upper: 5, integer: true },
      ],
      rows: [
        { terms: [1, 0, 0], upper: 4 },
        { terms: [-3, 2, 0], upper: 9 },
        { terms: [0, 0, 0], upper: 6 },
      ],
    }),
    colNames: ['y@1', 'y@@1', 'y@@2'],
    rowNames: ['first', 'second@1', 'second@2'],
  });
});

test('with no factors there is one scenario: the core', () => {
  expect(deterministicEquivalent({ ...program, factors: [] }).cost).toEqual(program.core.cost);
});

test('the last factor moves fastest, and probabilities multiply', () => {
  const factor = (...names: string[]) =>
    names.map((name, i) => ({ name, probability: 2 ** -(i + 1), changes: [] }));
  const product = { ...program, factors: [factor('a', 'b'), factor('p', 'q', 'r')] };
  expect([0, 1, 3, 5].map((k) => scenarioAt(product, k))).toMatchObject([
    { name: 'a/p', probability: 1 / 4 },
    { name: 'a/q', probability: 1 / 8 },
    { name: 'b/p', probability: 1 / 8 },
    { name: 'b/r', probability: 1 / 32 },
  ]);
  expect(() => scenarioAt(product, 6)).toThrow('no scenario 6');
});
