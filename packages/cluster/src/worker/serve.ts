import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Backend } from '@benders-ts/core';
import { type Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { readJobHead } from '../protocol/messages.js';
import { parseAddress } from '../redis/address.js';
import { Connections, describeFailure } from '../redis/connect.js';
import { endLease, expireQueue, QUEUE_PREFIX, renewLease, runKey } from '../redis/keys.js';
import { ORPHAN_TICKS, RECONNECT_MS, TICK_MS } from '../timing.js';
import { ignoreFailure, withinLimits } from '../waiting.js';
import { ServedRun, type Workplace } from './served-run.js';

export interface WorkerOptions {
  /** `redis://[[USER]:PASSWORD@]HOST[:PORT][/DB]`, or `rediss://` for TLS. */
  readonly url: string;
  /** Solves the subproblems of every run. No run has a say in it. */
  readonly backend: Backend;
  /** Ends the service. Runs move this worker's groups to the others. */
  readonly signal?: AbortSignal;
  /** Told of each run, refusal and loss of Redis. A refusal may quote text from the job. */
  readonly log?: (message: string) => void;
}

/** Unique even among containers that share a host name and a process number. */
function newName(): string {
  const host = hostname()
    .replace(/[^\w.-]/g, '')
    .slice(0, 64);
  return `${host}-${process.pid}-${randomBytes(3).toString('hex')}`;
}

/** The runs that a worker serves at the moment. */
class Clients {
  private readonly runs = new Map<string, ServedRun>();

  constructor(private readonly place: Workplace) {}

  /** The job is done with as far as BullMQ goes. Retries are up to the run, which knows who else could serve. */
  take({ name, data }: Job): void {
    const { run, id } = readJobHead(data);
    if (name === 'end') this.end(run, 'ended');
    else this.served(run).take(id, data);
  }

  async dropOrphans(redis: Redis): Promise<void> {
    for (const [run, served] of this.runs) {
      if (await redis.exists(runKey(run))) served.absentTicks = 0;
      else if (++served.absentTicks >= ORPHAN_TICKS) this.end(run, 'vanished');
    }
  }

  endAll(): void {
    for (const run of this.runs.keys()) this.end(run, 'was left');
  }

  private served(run: string): ServedRun {
    let served = this.runs.get(run);
    if (!served) {
      served = new ServedRun(run, this.place);
      this.runs.set(run, served);
      this.place.log(`run ${run} began`);
    }
    return served;
  }

  private end(run: string, how: string): void {
    const served = this.runs.get(run);
    if (!served) return;
    this.runs.delete(run);
    void served.end();
    this.place.log(`run ${run} ${how} after ${served.rounds} rounds here`);
  }
}

function consumeQueue({ name, redis, log }: Workplace, clients: Clients): Worker {
  const take = async (job: Job): Promise<void> => {
    expireQueue(redis, name).catch(ignoreFailure);
    clients.take(job);
  };
  const consumer = new Worker(name, take, {
    connection: redis,
    prefix: QUEUE_PREFIX,
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
    runRetryDelay: RECONNECT_MS,
    skipStalledCheck: true,
    skipLockRenewal: true,
  });
  consumer.on('failed', (_, error) => log(`refused a job: ${error.message}`));
  return consumer.on('error', ignoreFailure);
}

/**
 * Solves subproblems for any run on this Redis server, until the signal. It rejects with an `InputError`
 * if the server cannot be used at the start. If the server is lost later, it waits for it to come back.
 */
export async function serveSubproblems({
  url,
  backend,
  signal,
  log = () => {},
}: WorkerOptions): Promise<void> {
  const address = parseAddress(url);
  const connections = new Connections(address);
  // The lease has a connection of its own, so that a long download does not look like silence.
  const control = connections.add('fail');
  const place: Workplace = { name: newName(), backend, redis: connections.add('wait'), log };
  if (!(await connections.open(() => renewLease(control, place.name), { signal }))) return;
  const clients = new Clients(place);
  const consumer = consumeQueue(place, clients);
  const renew = (): Promise<unknown> =>
    Promise.all([
      renewLease(control, place.name),
      expireQueue(control, place.name),
      clients.dropOrphans(control),
    ]);

  for (let wasServing = false; !signal?.aborted; ) {
    const failure = await withinLimits(
      renew().then(ignoreFailure, (error) =>
        control.status === 'ready' ? describeFailure(address, error) : 'no connection',
      ),
      { signal },
    );
    if (!failure && !wasServing)
      log(`worker ${place.name} is serving ${address.label} with backend ${backend.name}`);
    if (failure && wasServing) log(`waiting for Redis at ${address.label}: ${failure}`);
    wasServing = !failure;
    await sleep(TICK_MS, undefined, { signal }).catch(ignoreFailure);
  }

  clients.endAll();
  const leaving = Promise.allSettled([endLease(control, place.name), consumer.close(true)]);
  await connections.close(leaving.then(() => expireQueue(control, place.name, 0)));
}
