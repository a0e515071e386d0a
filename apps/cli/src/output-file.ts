import { accessSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '@benders-ts/core';

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

function obstacle(path: string, inputs: readonly string[]): string | undefined {
  const folder = dirname(resolve(path));
  try {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      return `there is no folder ${dirname(path)}`;
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) return 'it is a folder';
    if (inputs.some((input) => isSameFile(path, input))) return 'that would overwrite the input';
    accessSync(existing ? path : folder, constants.W_OK);
    return undefined;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return code === 'EACCES' ? 'permission denied' : message;
  }
}

/** Refuses an output that could not be written, before the work that it would hold. */
export function checkWritable(path: string, inputs: readonly string[]): void {
  const cause = obstacle(path, inputs);
  if (cause) throw new InputError(`cannot write ${path}: ${cause}`);
}
