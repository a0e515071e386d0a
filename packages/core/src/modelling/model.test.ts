import { expect, test } from 'vitest';
import { toProblem } from '../../../../test/support/models.js';
import { InputError } from '../errors.js';
import { type Expression, sum } from './expression.js';
import { Model } from './model.js';

test('like terms merge, and constants move to the bounds', () => {
  const model = new Model('demo');
  const x = model.addVariable('x', { type: 'binary' });
  const y = model.addVariable('y', { lower: -Infinity, upper: 4, type: 'integer' });
  model.addConstraint('a', x.plus(y).times(2).plus(1), '<=', x.minus(3));
  model.addConstraint('b', 5, '>=', y);
  model.addConstraint('c', sum([x, y, y.times(-1), 2]), '=', 3);
  model.addRange('d', 1, y.minus(1), 2);
  model.maximize(sum([10, 20], (cost, i) => [x, y][i].times(cost)).plus(7));
  expect(model.toProblem()).toEqual({
    ...toProblem({
      sense: 'max',
      offset: 7,
      cols: [
        { cost: 10, upper: 1, integer: true },
        { cost: 20, lower: -Infinity, upper: 4, integer: true },
      ],
      rows: [
        { terms: [1, 2], upper: -4 },
        { terms: [0, -1], lower: -5 },
        { terms: [1, 0], lower: 1, upper: 1 },
        { terms: [0, 1], lower: 2, upper: 3 },
      ],
    }),
    name: 'demo',
    colNames: ['x', 'y'],
    rowNames: ['a', 'b', 'c', 'd'],
  });
});

test('an expression has a value in a result', () => {
  const x = new Model().addVariable('constructor');
  expect(
    x
      .times(3)
      .plus(1)
      .valueIn({ values: { constructor: 2 } }),
  ).toBe(7);
  expect(() => x.valueIn({ values: {} })).toThrow('no value for "constructor"');
});

test('a sum built term by term may be very long', () => {
  const model = new Model();
  let total = sum([]);
  for (let j = 0; j < 100_000; j++) total = total.plus(model.addVariable(`x${j}`).times(j));
  model.minimize(total);
  expect(model.toProblem().cost.every((cost, j) => cost === j)).toBe(true);
});

test('an expression that reuses itself does not grow exponentially', () => {
  let wealth: Expression = new Model().addVariable('x');
  for (let year = 0; year < 200; year++) wealth = wealth.plus(wealth.times(0.05));
  expect(wealth.valueIn({ values: { x: 1 } })).toBeCloseTo(1.05 ** 200, 6);
});

test('a mistake names its cause, and leaves the model as it was', () => {
  const model = new Model();
  const x = model.addVariable('x');
  model.addConstraint('c', x, '<=', 1);
  const stranger = new Model().addVariable('z');
  const before = model.toProblem();
  const mistakes: [() => unknown, string][] = [
    [() => model.addVariable('x'), 'duplicate variable name "x"'],
    [() => model.addVariable(''), 'needs a name'],
    [() => model.addVariable('y', { integer: true } as never), 'unknown option "integer"'],
    [() => model.addVariable('y', { type: 'int' as never }), 'unknown type'],
    [() => model.addVariable('y', { upper: NaN }), 'between 0 and NaN'],
    [() => model.addConstraint('c', x, '>=', 0), 'duplicate constraint name "c"'],
    [() => model.addConstraint('d', x, '<' as never, 0), 'needs "<="'],
    [() => model.addConstraint('d', x, '<=', NaN), 'NaN'],
    [() => model.addConstraint('d', x, '<=', undefined as never), 'not undefined'],
    [() => model.addConstraint('d', x.plus(stranger), '<=', 0), '"z" belongs to another model'],
    [() => model.maximize(`${x}${x}` as never), 'use sum() or plus()'],
    [() => x.times(x as never), 'quadratic'],
    [() => x.times(Infinity), 'finite number'],
    [() => sum(x as never), 'takes a list'],
  ];
  for (const [mistake, cause] of mistakes) {
    expect(mistake).toThrow(InputError);
    expect(mistake).toThrow(cause);
  }
  expect(model.toProblem()).toEqual(before);
  model.addConstraint('d', 0, '<=', 1);
  expect(model.toProblem().matrix.value).toEqual(before.matrix.value);
});
