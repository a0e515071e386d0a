// Every period and patience of the cluster.

/** Workers renew their lease, and runs read the roster, this often. */
export const TICK_MS = 500;

/** A worker that has not renewed its lease for this long leaves the roster. */
export const LEASE_MS = 3000;

/** A run gives a worker up after this many ticks without seeing it, which outlasts a quick restart of Redis. */
export const ABSENT_TICKS = 4;

/** A job that is unanswered after this many ticks is sent again, in case it or its reply was lost. */
export const REMINDER_TICKS = 3;

/** Every key expires this long after it was last renewed. */
export const KEY_LIFE_MS = 30_000;

/** A worker drops a run whose key it has missed for this many ticks. A live run renews its key sooner. */
export const ORPHAN_TICKS = 20;

/** How long a start waits for Redis, and then a run for its first worker. */
export const CONNECT_MS = 4000;
export const FIRST_WORKER_MS = 4000;

/** The pause before a lost connection is tried again. */
export const RECONNECT_MS = 200;

/** How long an end waits for its keys to be removed. If Redis is away, they expire. */
export const FAREWELL_MS = 300;

/** How often a wait looks at the run's limits. */
export const LIMITS_MS = 20;
