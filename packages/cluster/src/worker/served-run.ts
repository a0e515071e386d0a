import type { Backend } from '@benders-ts/core';
import type { Redis } from 'ioredis';
import {
  decodeParcel,
  decodeRequest,
  encodeReply,
  type Reply,
  readRoundJob,
  resultsReply,
} from '../protocol/messages.js';
import { parcelKey, pushReply } from '../redis/keys.js';
import { ignoreFailure } from '../waiting.js';
import { Holdings } from './holdings.js';

/** What all the runs on a worker have in common. */
export interface Workplace {
  readonly name: string;
  readonly backend: Backend;
  readonly redis: Redis;
  readonly log: (message: string) => void;
}

/** A worker's side of one run. It solves the run's jobs one after another, and each only once. */
export class ServedRun {
  /** Since the run's key was last seen. */
  absentTicks = 0;
  /** How many have been solved. */
  rounds = 0;
  private readonly holdings: Holdings;
  private readonly ending = new AbortController();
  private lastId = -1;
  private lastReply: Buffer | undefined;
  private work = Promise.resolve();

  constructor(
    private readonly run: string,
    private readonly place: Workplace,
  ) {
    this.holdings = new Holdings(place.backend);
  }

  /** Returns at once. The job's data has not been checked beyond its id. */
  take(id: number, data: unknown): void {
    if (id === this.lastId) this.sendReply();
    if (id <= this.lastId) return;
    this.lastId = id;
    this.lastReply = undefined;
    this.work = this.work.then(() => this.answer(id, data));
  }

  /** Stops whatever is being solved, and frees the groups. */
  async end(): Promise<void> {
    this.ending.abort();
    await this.work;
    await this.holdings.close().catch(ignoreFailure);
  }

  private async answer(id: number, data: unknown): Promise<void> {
    const reply = await this.solve(data).catch((error): Reply => {
      const reason = error instanceof Error ? error.message : String(error);
      this.place.log(`refused a job of run ${this.run}: ${reason}`);
      return { kind: 'refused', id, reason };
    });
    if (id !== this.lastId || this.ending.signal.aborted) return;
    this.lastReply = encodeReply(this.place.name, reply);
    this.sendReply();
  }

  private async solve(data: unknown): Promise<Reply> {
    const job = readRoundJob(data);
    const request = decodeRequest(job);
    const bytes = job.parcel ? await this.place.redis.getdelBuffer(parcelKey(this.run, job.id)) : null;
    const parcel = bytes ? decodeParcel(bytes) : undefined;
    const results = await this.holdings.solve(request, parcel, { signal: this.ending.signal });
    if (!results) return { kind: 'lacking', id: job.id };
    this.rounds++;
    return resultsReply(job.id, results);
  }

  private sendReply(): void {
    if (this.lastReply) pushReply(this.place.redis, this.run, this.lastReply).catch(ignoreFailure);
  }
}
