import { setTimeout as sleep } from 'node:timers/promises';
import type { EvaluatorFactory } from '@benders-ts/benders/evaluator';
import { InputError } from '@benders-ts/core';
import { type Limits, Pacer } from '@benders-ts/core/backend';
import { parseAddress } from '../redis/address.js';
import { FIRST_WORKER_MS, LIMITS_MS } from '../timing.js';
import { atMost } from '../waiting.js';
import { ClusterEvaluator } from './cluster-evaluator.js';
import { Roster } from './roster.js';

export interface ClusterOptions {
  /** `redis://[[USER]:PASSWORD@]HOST[:PORT][/DB]`, or `rediss://` for TLS. */
  readonly url: string;
}

async function awaitWorker(roster: Roster, limits: Limits): Promise<boolean> {
  const patience = new Pacer(atMost(FIRST_WORKER_MS, limits));
  while (roster.workers.length === 0 && !patience.stopReason()) await sleep(LIMITS_MS);
  return roster.workers.length > 0;
}

/**
 * The `evaluator` option of `solve` that sends the subproblems to the workers of a Redis server. The solve
 * rejects with an `InputError` if at its start there is no such server, or no worker.
 */
export function redisCluster({ url }: ClusterOptions): EvaluatorFactory {
  const address = parseAddress(url);
  return async (workload, context) => {
    const roster = new Roster(address, workload, context.warn);
    if (!(await roster.open(context.limits))) return context.local;
    if (await awaitWorker(roster, context.limits)) return new ClusterEvaluator(workload, roster, context);
    await roster.close();
    if (new Pacer(context.limits).stopReason()) return context.local;
    throw new InputError(
      `no worker is connected to Redis at ${address.label}: start one with \`benders worker --redis URL\``,
    );
  };
}
