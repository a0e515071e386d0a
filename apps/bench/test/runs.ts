import type { Method } from '@benders-ts/benders';
import type { Run } from '../src/results/journal.js';
import { NOTHING_MEASURED } from '../src/run/job.js';

export const SETTINGS = { gap: 1e-4, timeLimit: 100, threads: 1 };

/** A run by `backend/method` that proves the minimum 50 in a second, unless `changes` say otherwise. */
export function runOf(name: string, changes: Partial<Run> = {}): Run {
  const [backend, method] = name.split(/[/ ]/);
  return {
    ...NOTHING_MEASURED,
    model: 'm',
    contestant: { name, backend, method: method as Method },
    status: 'optimal',
    sense: 'min',
    objective: 50,
    pointHolds: true,
    seconds: 1,
    ...changes,
  };
}
