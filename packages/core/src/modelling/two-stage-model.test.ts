import { expect, test } from 'vitest';
import { seeded } from '../../../../test/support/random.js';
import { deterministicEquivalent } from '../two-stage/deterministic-equivalent.js';
import { sum, type Variable } from './expression.js';
import { Model } from './model.js';
import type { Stage } from './stage.js';
import { TwoStageModel } from './two-stage-model.js';

/** Every number is random and often zero, so entries come and go between scenarios. */
function addSecondStage(stage: Stage, x: Variable, seed: number, suffix = '') {
  const random = seeded(seed);
  const number = () => random.pick([0, 1, -2]);
  const own = ['y', 'z'].map((name) =>
    stage.addVariable(name + suffix, { lower: number(), upper: 2 + number() }),
  );
  const terms = () => sum([x, ...own], (variable) => variable.times(number())).plus(number());
  for (const name of ['a', 'b'])
    stage.addConstraint(name + suffix, terms(), random.pick(['<=', '>=', '='] as const), number());
  return terms();
}

test('a two-stage model is the model that writes out every scenario', () => {
  const probabilities = [0.5, 0.125, 0.375];
  for (let seed = 0; seed < 150; seed += probabilities.length) {
    const staged = new TwoStageModel();
    const x = staged.addVariable('x', { type: 'integer' });
    for (const [k, probability] of probabilities.entries()) {
      staged.addScenario(`s${k}`, probability, (scenario) => addSecondStage(scenario, x, seed + k));
    }
    staged.addConstraint('late', x, '<=', 9);
    staged.maximize(x.plus(1));

    const flat = new Model();
    const flatX = flat.addVariable('x', { type: 'integer' });
    flat.addConstraint('late', flatX, '<=', 9);
    const expected = sum(probabilities, (p, k) =>
      addSecondStage(flat, flatX, seed + k, `@${k + 1}`).times(p),
    );
    flat.maximize(expected.plus(flatX).plus(1));
    expect(deterministicEquivalent(staged.toProblem())).toEqual(flat.toProblem());
  }
});

test('only differences are kept', () => {
  const model = new TwoStageModel();
  for (const demand of [3, 4]) {
    model.addScenario(`d${demand}`, 0.5, (scenario) => {
      const y = scenario.addVariable('y');
      scenario.addConstraint('meet', y, '>=', demand);
      return y;
    });
  }
  expect(model.toProblem().factors[0].map(({ changes }) => changes)).toEqual([
    [],
    [{ target: 'rowLower', row: 0, value: 4 }],
  ]);
});

test('mistakes name their cause', () => {
  const model = new TwoStageModel();
  model.addVariable('x');
  expect(() => model.toProblem()).toThrow('at least one scenario');
  const kept: Variable[] = [];
  model.addScenario('a', 0.5, (scenario) => kept.push(scenario.addVariable('y')));
  expect(() => model.addVariable('w')).toThrow('comes after a scenario');
  expect(() => model.addScenario('a', 0.5, () => 0)).toThrow('duplicate scenario');
  expect(() => model.addScenario('b', -1, () => 0)).toThrow('negative probability');
  expect(() => model.addScenario('b', 0.5, () => undefined as never)).toThrow('must return');
  expect(() => model.addScenario('b', 0.5, () => 0)).toThrow('has nothing where the first scenario has "y"');
  expect(() => model.addScenario('b', 0.5, () => kept[0])).toThrow('another model or scenario');
  expect(() => model.addScenario('b', 0.5, (s) => s.addVariable('x'))).toThrow('duplicate variable');
  expect(() => model.addScenario('b', 0.5, (s) => s.addVariable('y', { type: 'binary' }))).toThrow(
    'another type',
  );
});
