// A Redis of the test's own on loopback, and `benders` processes around it. All end with the test.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { createBackend as createHighs } from '@benders-ts/backend-highs';
import { solve } from '@benders-ts/benders';
import type { Problem } from '@benders-ts/core';
import { formatModel } from '@benders-ts/formats';
import { describe, onTestFinished, vi } from 'vitest';
import { warehouses } from '../../packages/benders/test/warehouses.js';
import { ROOT } from '../../scripts/tasks/workspace.js';
import { scratchFolder } from '../support/scratch-folder.js';

const MAIN = join(ROOT, 'apps/cli/dist/main.js');
const SCRIPTED = new URL('../support/scripted-backend.js', import.meta.url);

export const MODEL = warehouses({ seed: 3, sites: 5, clients: 6, scenarios: 8, slack: 2 });

/** What HiGHS makes of the whole model. */
export async function optimumOf(model: Problem) {
  const { objective } = await solve(model, { backend: await createHighs(), method: 'whole', gap: 0 });
  return objective as number;
}

/** A suite that needs redis-server. Without it the suite is skipped with a notice, except in CI, where it fails. */
export function describeWithRedis(title: string, suite: () => void): void {
  const skip = spawnSync('redis-server', ['--version']).status !== 0 && process.env.CI !== 'true';
  if (skip) process.stderr.write(`SKIPPED "${title}": there is no redis-server on the PATH.\n`);
  describe.skipIf(skip)(title, suite);
}

export function until<T>(condition: () => T | Promise<T>) {
  return vi.waitUntil(condition, { timeout: 60_000, interval: 20 });
}

/** A loopback port that was ours a moment ago, and is closed now. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function watch(child: ChildProcess) {
  const seen = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]?.on('data', (data) => {
      seen[stream] += data;
    });
  }
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...seen }));
  const stop = (signal: NodeJS.Signals = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await stop()));
  const says = (pattern: RegExp) => until(() => pattern.test(seen.stdout + seen.stderr));
  return { child, seen, ended, stop, says };
}

/** `settings` gives the server's further arguments for its port. It saves nothing, so a restart empties it. */
export async function startRedis(settings = (port: number) => ['--port', `${port}`]) {
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--save', '', '--dir', scratchFolder(), ...settings(port)];
  let server: ReturnType<typeof watch>;
  const start = () => {
    server = watch(spawn('redis-server', args));
    return server.says(/Ready to accept/);
  };
  await start();
  const command = (...words: string[]) =>
    spawnSync('redis-cli', ['-h', '127.0.0.1', '-p', `${port}`, ...words], { encoding: 'utf8' })
      .stdout.split('\n')
      .filter(Boolean);
  return { port, url: `redis://127.0.0.1:${port}`, start, stop: () => server.stop(), command };
}

/** Starts the built command, in a folder that holds the model as model.mps. */
export function benders(args: string[], { env = {}, files = {} } = {}) {
  const cwd = scratchFolder({ 'model.mps': formatModel(MODEL, 'mps'), ...files });
  return {
    cwd,
    ...watch(spawn(process.execPath, [MAIN, ...args], { cwd, env: { ...process.env, ...env } })),
  };
}

/** A worker process, once it serves. `script` is for scripted-backend.js. */
export async function startWorker(url: string, script = {}, env = {}) {
  const backend = `import * as scripted from ${JSON.stringify(SCRIPTED)};
    export const createBackend = () => scripted.createBackend(${JSON.stringify(script)});`;
  const worker = benders(['worker', '--redis', url, '--backend', './backend.mjs'], {
    env,
    files: { 'backend.mjs': backend },
  });
  await worker.says(/is serving/);
  const name = /worker (\S+) is serving/.exec(worker.seen.stderr)?.[1] as string;
  /** Once so many runs have ended here: how many rounds it solved for each. */
  const roundsServed = async (runs = 1) => {
    const counts = () =>
      [...worker.seen.stderr.matchAll(/ended after (\d+) rounds/g)].map((m) => Number(m[1]));
    await until(() => counts().length >= runs);
    return counts();
  };
  return { ...worker, name, roundsServed };
}
