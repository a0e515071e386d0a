import { expect, it } from 'vitest';
import { toProblem } from '../../../test/support/models.js';
import { checkSolution } from './check.js';
import { InputError } from './errors.js';

const gate = (terms, upper) =>
  toProblem({
    sense: 'max',
    offset: 10,
    cols: [{ cost: -4, upper: 1, integer: true }, { cost: 2 }],
    rows: [{ terms, upper }],
  });
const kinds = (problem, x) => checkSolution(problem, x).violations.map(({ kind, name }) => `${kind} ${name}`);

it("gives the objective in the problem's own terms", () => {
  expect(checkSolution(gate([-5, 1], 0), [1, 5])).toEqual({ feasible: true, objective: 16, violations: [] });
});

it('names a broken bound, row and integer column, and forgives 1e-7', () => {
  expect(kinds(gate([-5, 1], 0), [0.5, -1])).toEqual(['integrality c0', 'bound c1']);
  expect(kinds(gate([-5, 1], 0), [1, 5.00001])).toEqual(['row r0']);
  expect(kinds(gate([-5, 1], 0), [1 - 1e-7, 5 + 1e-7])).toEqual([]);
});

it('lets nothing leak through a big M, on or off', () => {
  expect(kinds(gate([-1e7, 1], 0), [5e-7, 5])).toEqual(['row r0']);
  expect(kinds(gate([1e9, 1], 1e9 + 5), [1, 5.01])).toEqual(['row r0']);
});

it('passes neither NaN nor Infinity', () => {
  expect(kinds(gate([-5, 1], Infinity), [1, NaN])).toContain('bound c1');
  expect(kinds(gate([-5, 1], Infinity), [1, Infinity])).toContain('bound c1');
});

it('refuses a point of the wrong length', () => {
  expect(() => checkSolution(gate([-5, 1], 0), [1])).toThrow(InputError);
});
