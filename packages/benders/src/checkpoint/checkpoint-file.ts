import { open, readdir, readFile, realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '@benders-ts/core';
import type { CheckpointStore } from '../options.js';

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

/** Removes the drafts of runs that were killed in the middle of a save. */
async function removeDeadDrafts(path: string): Promise<void> {
  const prefix = `${basename(path)}.`;
  for (const name of await readdir(dirname(path))) {
    const pid = name.startsWith(prefix) && /^(\d+)\.draft$/.exec(name.slice(prefix.length))?.[1];
    if (pid && !isRunning(Number(pid))) await rm(join(dirname(path), name), { force: true });
  }
}

/** A draft beside the file is written, flushed and then renamed, so the file is always whole. */
async function replace(path: string, text: string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${process.pid}.draft`;
  try {
    const file = await open(draft, 'w');
    try {
      await file.writeFile(text);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/**
 * Keeps a solve's checkpoint in a file: pass it as the `checkpoint` option. The solve resumes from the
 * file if it exists.
 */
export function checkpointFile(path: string): CheckpointStore {
  return {
    name: path,
    async load(): Promise<string | undefined> {
      // Leftovers do no harm, so a folder that cannot be tidied is no reason to stop.
      await removeDeadDrafts(path).catch(() => undefined);
      try {
        return await readFile(path, 'utf8');
      } catch (error) {
        if (codeOf(error) === 'ENOENT') return undefined;
        throw new InputError(`cannot resume from ${path}: ${(error as Error).message}`);
      }
    },
    save: (text) => replace(path, text),
  };
}
