import { serveSubproblems } from '@benders-ts/cluster';
import { InputError } from '@benders-ts/core';
import { printable } from '@benders-ts/plots/terminal';
import { openBackend } from '../backends.js';
import { subproblemBackendName } from '../evaluator.js';
import { SUCCESS } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { untilInterrupted } from '../interrupt.js';
import { settingsFrom } from '../settings.js';

export async function workerCommand(flags: Flags): Promise<number> {
  const config = await settingsFrom(flags);
  const url = config.redis;
  if (url === undefined) throw new InputError('worker needs --redis URL, such as redis://127.0.0.1:6379');
  const backend = await openBackend(flags.backend ?? subproblemBackendName(config), config.folder);
  const log = (message: string): void => void process.stderr.write(`${printable(message)}\n`);
  await untilInterrupted((signal) => serveSubproblems({ url, backend, signal, log }));
  return SUCCESS;
}
