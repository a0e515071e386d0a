import type { MasterMemory } from '../checkpoint/master-memory.js';
import type { Split } from '../decompose/split.js';
import type { Run } from '../run/run.js';
import type { Verdict } from '../run/stop.js';
import type { Rounds } from '../subproblems/rounds.js';
import type { Master } from './master.js';

export interface MasterContext {
  readonly run: Run;
  readonly master: Master;
  readonly rounds: Rounds;
  readonly memory: MasterMemory;
  readonly rival?: Split['rival'];
}

/** Closes the gap that the root loop left. The master's relaxation is bounded by then. */
export type MasterMethod = (context: MasterContext) => Promise<Verdict>;
