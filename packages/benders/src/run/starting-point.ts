import { columnName, InputError, type Problem } from '@benders-ts/core';

/** The user's starting values as a point of the problem. A column that is left out is 0. */
export function startingPoint(problem: Problem, values: Readonly<Record<string, number>>): Float64Array {
  const unused = new Map(Object.entries(values));
  const point = problem.cost.map((_, col) => {
    const name = columnName(problem, col);
    const value = unused.get(name) ?? 0;
    if (!Number.isFinite(value)) throw new InputError(`the start gives column "${name}" the value ${value}`);
    unused.delete(name);
    return value;
  });
  for (const name of unused.keys()) throw new InputError(`the start names the unknown column "${name}"`);
  return point;
}

export const UNUSABLE_START = 'the starting point is not feasible, so it was not used';
