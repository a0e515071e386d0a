import { expect, it } from 'vitest';
import { threadsRepaid } from './payback.js';

const HEAVY = { rounds: 10, groups: 2000, subproblemMs: 900, elapsedMs: 1000, processorMs: 1300 };

it('heavier rounds repay more threads', () => {
  const heavier = { ...HEAVY, rounds: 1, subproblemMs: 9000, elapsedMs: 9000, processorMs: 9000 };
  expect(threadsRepaid(HEAVY)).toBeGreaterThan(4);
  expect(threadsRepaid(heavier)).toBeGreaterThan(4 * threadsRepaid(HEAVY));
});

it.each([
  ['has not begun', { rounds: 0, groups: 0, subproblemMs: 0, elapsedMs: 0 }],
  ['is still short', { subproblemMs: 200, elapsedMs: 220 }],
  ['is mostly in the master', { elapsedMs: 9000, processorMs: 9000 }],
  ['has tiny rounds', { rounds: 20_000, groups: 40_000 }],
  ['has tiny groups', { rounds: 1000, groups: 1_000_000 }],
  ['shares its core with other programs', { processorMs: 500 }],
])('a run that %s stays on one thread', (_, change) => {
  expect(threadsRepaid({ ...HEAVY, ...change })).toBe(1);
});
