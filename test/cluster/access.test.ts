import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { createBackend } from '@benders-ts/backend-native';
import { solve } from '@benders-ts/benders';
import { redisCluster } from '@benders-ts/cluster';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch-folder.js';
import {
  benders,
  describeWithRedis,
  freePort,
  MODEL,
  optimumOf,
  startRedis,
  startWorker,
} from './setting.js';

/** However it is escaped or cut, a leak shows as this word. */
const SECRET = 'swordfish';
const PASSWORD = `${SECRET}/@#%`;
const SOLVE = ['solve', 'model.mps', '--method', 'tree', '--gap', '0', '--json'];

const urlOf = (port: number, password = PASSWORD, scheme = 'redis') =>
  `${scheme}://:${encodeURIComponent(password)}@127.0.0.1:${port}`;

async function expectRefusal(args: string[], message: RegExp) {
  const { code, stdout, stderr } = await benders(args).ended;
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain(SECRET);
  expect([code, stdout]).toEqual([2, '']);
}

function makeCertificate() {
  const folder = scratchFolder();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test';
  const names = '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
  execFileSync('openssl', `${request} ${names}`.split(' '), { cwd: folder, stdio: 'ignore' });
  return { cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
}

describeWithRedis('a Redis with a password', () => {
  it('serves over TLS, and the password is in no output', async () => {
    const { cert, key } = makeCertificate();
    const redis = await startRedis((port) => [
      ...['--port', '0', '--tls-port', `${port}`, '--tls-cert-file', cert, '--tls-key-file', key],
      ...['--tls-auth-clients', 'no', '--requirepass', PASSWORD],
    ]);
    const url = `${urlOf(redis.port, PASSWORD, 'rediss')}/3`;
    await expectRefusal(['worker', '--redis', url], /self.signed certificate.*NODE_EXTRA_CA_CERTS/);
    await expectRefusal(['worker', '--redis', urlOf(redis.port)], /if it uses TLS, write rediss:/);

    const env = { NODE_EXTRA_CA_CERTS: cert };
    const worker = await startWorker(url, {}, env);
    const run = benders([...SOLVE, '--redis', url, '--report', 'r.html', '--checkpoint', 'c.json'], { env });
    const { code, stdout, stderr } = await run.ended;
    expect([code, JSON.parse(stdout).objective]).toEqual([0, expect.closeTo(await optimumOf(MODEL), 4)]);
    expect((await worker.roundsServed())[0]).toBeGreaterThan(5);
    const files = ['r.html', 'c.json'].map((file) => readFileSync(join(run.cwd, file), 'latin1'));
    expect([stdout, stderr, worker.seen.stderr, ...files].join()).not.toContain(SECRET);
  });

  it('is refused clearly with a wrong password, with none, or with no worker', async () => {
    const { port, url } = await startRedis((port) => ['--port', `${port}`, '--requirepass', PASSWORD]);
    const noWorker = expectRefusal(
      [...SOLVE, '--redis', urlOf(port)],
      /no worker is connected.*benders worker/,
    );
    await expectRefusal(['worker', '--redis', url], /it needs a password/);
    const evaluator = redisCluster({ url: urlOf(port, `${SECRET}2`) });
    const error = await solve(MODEL, { backend: await createBackend(), method: 'tree', evaluator }).catch(
      (e) => e,
    );
    expect(error.message).toBe(`cannot use Redis at ${url}: it refused the user or password`);
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain(SECRET);
    await noWorker;
  });
});

describe('without a Redis', () => {
  it('a closed port, or one that stays silent, is named without the password', async () => {
    const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    onTestFinished(() => void silent.close());
    await once(silent, 'listening');
    const closed = await freePort();
    await Promise.all([
      expectRefusal(
        ['worker', '--redis', urlOf((silent.address() as AddressInfo).port)],
        /no answer within 4 s/,
      ),
      expectRefusal(
        [...SOLVE, '--redis', urlOf(closed)],
        new RegExp(`redis://127.0.0.1:${closed}: .*refused`),
      ),
    ]);
  });

  it('a mistyped command line does not show the password', async () => {
    const url = urlOf(await freePort());
    await expectRefusal([...SOLVE, `--reddis=${url}`], /unknown option '--reddis=redis:\/\/\*\*\*@/);
    await expectRefusal(['solve', url], /no such file/);
    await expectRefusal(['worker', '--redis', url.slice(1)], /must be redis:.*PASSWORD@\]HOST/);
  });

  it('a worker asks for one', () => expectRefusal(['worker'], /worker needs --redis URL/));
});
