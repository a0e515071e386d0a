import type { Standing } from './events.js';
import type { Method } from './options.js';

export type Status =
  | 'optimal'
  | 'infeasible'
  | 'unbounded'
  | 'time-limit'
  | 'iteration-limit'
  | 'interrupted'
  | 'numerical-trouble';

export interface Result extends Standing {
  readonly status: Status;
  /** What went wrong, when the status is `numerical-trouble`. */
  readonly message?: string;
  /** The best point, checked against the model, or null. For a two-stage program, the first stage. */
  readonly x: Float64Array | null;
  /** The same by column name, in an object with no prototype. Empty if there is no point. */
  readonly values: Readonly<Record<string, number>>;
  readonly backend: string;
  /** The method that ran. */
  readonly method: Exclude<Method, 'auto'>;
  readonly blocks: number;
  /** Where the seconds went. */
  readonly timing: { readonly setup: number; readonly master: number; readonly subproblems: number };
  readonly warnings: readonly string[];
}

/** How a model would be split, and whether that is likely to pay. */
export interface Structure {
  /** For each column and each row, its block, or −1 for the master. For a two-stage program, of its core. */
  readonly colBlock: Int32Array;
  readonly rowBlock: Int32Array;
  readonly blocks: number;
  /** Block rows with one continuous column, which become bounds that move with the master's point. */
  readonly boundRows: number;
  /** Whether `auto` would decompose on a backend with warm starts, and why in one sentence. */
  readonly pays: boolean;
  readonly reason: string;
}
