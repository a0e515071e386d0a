import { expect, test } from 'vitest';
import { faultOf, optimumOf, programOf } from '../../test/programs.js';
import { KnapsackSession } from './knapsack-session.js';

/** One customer, served by facilities that cost 7, 2 and 4 and are open this far. */
function customer(...open: number[]) {
  const cols = [7, 2, 4].map((cost, j) => ({ cost, upper: open[j] }));
  return programOf({ cols, rows: [{ terms: [1, 1, 1], lower: 1, upper: 1 }] });
}

test('the cheapest columns fill the row', () => {
  const { x, rowDuals, reducedCosts } = optimumOf(new KnapsackSession(customer(1, 0.25, 1)).solve());
  expect([[...x], [...rowDuals], [...reducedCosts]]).toEqual([[0, 0.25, 0.75], [4], [3, -2, 0]]);
});

test('of the optimal duals it takes that of the column which completes the row, despite rounding', () => {
  expect(optimumOf(new KnapsackSession(customer(1, 0.7, 0.3)).solve()).rowDuals[0]).toBe(4);
  expect(optimumOf(new KnapsackSession(customer(1, 1, 1)).solve()).rowDuals[0]).toBe(2);
});

test('a row that the columns cannot fill is proved infeasible', () => {
  const program = customer(0.2, 0.3, 0.4);
  const result = new KnapsackSession(program).solve();
  expect([result.status, faultOf(program, result)]).toEqual(['infeasible', undefined]);
});

test('a column whose cheaper bound is missing or huge is still solved exactly', () => {
  for (const upper of [Infinity, 1e17]) {
    const program = programOf({ cols: [{ cost: -1, upper }], rows: [{ terms: [2], upper: 3 }] });
    expect(optimumOf(new KnapsackSession(program).solve()).objective).toBe(-1.5);
  }
});
