import { describe, expect, test } from 'vitest';
import { runOf, SETTINGS } from '../../test/runs.js';
import type { Run } from './journal.js';
import { judge } from './verdicts.js';

const NO_POINT = { objective: null, pointHolds: undefined };

describe('against a known optimum of 50', () => {
  test.each<[string, Partial<Run>, string]>([
    ['the optimum', { bound: 50 }, 'solved'],
    ['a point within the gap', { objective: 50.004 }, 'solved'],
    ['a point outside the gap', { objective: 50.006 }, 'wrong'],
    ['a value better than the optimum, even within the gap', { objective: 49.996 }, 'wrong'],
    ['a maximum within the gap', { sense: 'max', objective: 49.996 }, 'solved'],
    ['a maximum above the optimum', { sense: 'max', objective: 50.004 }, 'wrong'],
    ['the optimum at a point that breaks the model', { pointHolds: false }, 'wrong'],
    ['optimal with no point', NO_POINT, 'wrong'],
    ['infeasible', { status: 'infeasible', ...NO_POINT }, 'wrong'],
    ['a stop with valid bounds', { status: 'time-limit', objective: 60, bound: 40 }, 'time-out'],
    ['a stop whose bound cuts the optimum off', { status: 'time-limit', objective: 60, bound: 51 }, 'wrong'],
    ['the optimum after the limit', { seconds: 100.5 }, 'time-out'],
    ['a killed run', { status: 'killed', seconds: null, ...NO_POINT }, 'time-out'],
    ['numerical trouble', { status: 'numerical-trouble', ...NO_POINT }, 'failed'],
  ])('%s', (_, changes, verdict) => {
    const expected = { status: 'optimal', objective: 50, tolerance: 1e-6 } as const;
    expect(judge([runOf('a/tree', changes)], expected, SETTINGS)[0].verdict).toBe(verdict);
  });
});

describe('against one another', () => {
  test.each<[string, Partial<Run>, Partial<Run>, string[]]>([
    ['answers within the gap', {}, { objective: 50.004 }, ['solved', 'solved']],
    ['a checked point refutes a worse optimum', {}, { objective: 51 }, ['solved', 'wrong']],
    ['even that of a stopped run', { status: 'time-limit' }, { objective: 51 }, ['time-out', 'wrong']],
    ['a checked point refutes infeasible', {}, { status: 'infeasible', ...NO_POINT }, ['solved', 'wrong']],
    ['a broken point refutes nothing', {}, { objective: 10, pointHolds: false }, ['solved', 'wrong']],
    [
      'nothing settles unbounded against optimal',
      {},
      { status: 'unbounded', ...NO_POINT },
      ['disputed', 'disputed'],
    ],
    [
      'unchecked optima that differ',
      { pointHolds: undefined },
      { objective: 51, pointHolds: undefined },
      ['disputed', 'disputed'],
    ],
  ])('%s', (_, first, second, verdicts) => {
    const judged = judge([runOf('a/tree', first), runOf('b/tree', second)], undefined, SETTINGS);
    expect(judged.map((run) => run.verdict)).toEqual(verdicts);
  });
});
