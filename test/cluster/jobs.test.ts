// What a worker does with jobs that no run of this release would send.
import { createRequire } from 'node:module';
import { createBackend } from '@benders-ts/backend-native';
import { solve } from '@benders-ts/benders';
import type { Workload } from '@benders-ts/benders/evaluator';
import { expect, it, onTestFinished } from 'vitest';
import { decodeReply, encode, PROTOCOL } from '../../packages/cluster/src/protocol/messages.js';
import { parcelKey, QUEUE_PREFIX, repliesKey, runKey } from '../../packages/cluster/src/redis/keys.js';
import { describeWithRedis, MODEL, startRedis, startWorker } from './setting.js';

const require = createRequire(new URL('../../packages/cluster/', import.meta.url));

async function workloadOfModel() {
  let seen: Workload | undefined;
  await solve(MODEL, {
    backend: await createBackend(),
    method: 'tree',
    maxIterations: 0,
    async evaluator(workload, { local }) {
      seen = workload;
      return local;
    },
  });
  return seen as Workload;
}

describeWithRedis('a worker', () => {
  it('refuses each bad job with its reason, answers a repeated one from memory, and serves on', async () => {
    const { url, port } = await startRedis();
    const worker = await startWorker(url);
    const redis = new (require('ioredis').Redis)(port, '127.0.0.1');
    const queue = new (require('bullmq').Queue)(worker.name, { connection: redis, prefix: QUEUE_PREFIX });
    onTestFinished(() => redis.disconnect());

    const workload = await workloadOfModel();
    const point = new Float64Array(workload.masterCols + workload.groups.length).fill(1);
    const request = (change = {}) =>
      encode({ groups: Int32Array.of(0), point, core: point, ...change }).toString('base64');
    let runs = 0;
    async function ask(change: object, parcel: object = workload, run = `run${runs++}`) {
      await redis.set(runKey(run), 1);
      await redis.set(parcelKey(run, 0), encode(parcel as Workload));
      await queue.add('round', {
        run,
        id: 0,
        protocol: PROTOCOL,
        parcel: true,
        request: request(),
        ...change,
      });
      return decodeReply((await redis.blpopBuffer(repliesKey(run), 60))[1]);
    }
    const refusal = (reason: RegExp) => ({ kind: 'refused', id: 0, reason: expect.stringMatching(reason) });

    expect(await ask({ backend: './other.js' })).toEqual(refusal(/bad job, at backend/));
    expect(await ask({ protocol: PROTOCOL + 1 })).toEqual(refusal(/release of benders-ts differs/));
    expect(await ask({ request: 'no bytes of ours' })).toEqual(refusal(/deserialize/));
    expect(await ask({ request: request({ point: [1] }) })).toEqual(refusal(/bad request, at point/));
    expect(await ask({ request: request({ point: point.slice(1) }) })).toEqual(refusal(/does not fit/));
    expect(await ask({}, { ...workload, masterCols: -1 })).toEqual(refusal(/bad workload, at masterCols/));
    expect(await ask({}, { ...workload, more: new Map() })).toEqual(refusal(/other than plain data/));
    expect(await ask({ parcel: false })).toEqual({ kind: 'lacking', id: 0 });
    await queue.add('round', { run: '../x', id: 0 });
    await worker.says(/refused a job: bad job, at run/);

    const answer = await ask({}, workload, 'good');
    expect(answer.kind).toBe('results');
    expect(await ask({}, {}, 'good')).toEqual(answer);
  });
});
