import { createWriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { fileError } from './file-error.js';

type Chunks = Iterable<string> | AsyncIterable<string>;

function pour(chunks: Chunks, path: string, isPacked: boolean, mode?: number): Promise<void> {
  const file = createWriteStream(path, { mode });
  return isPacked ? pipeline(chunks, createGzip(), file) : pipeline(chunks, file);
}

/** Writes a file, gzipped if its name says so. A write that fails leaves the old file as it was. */
export async function writeText(path: string, chunks: Chunks): Promise<void> {
  const isPacked = /\.gz$/i.test(path);
  const existing = await stat(path).catch(() => undefined);
  let draft: string | undefined;
  try {
    // A pipe or a device cannot be replaced, and a link must go on pointing at its file.
    if (existing?.isFile() === false) return await pour(chunks, path, isPacked);
    const target = existing === undefined ? path : await realpath(path);
    draft = `${target}.${crypto.randomUUID()}.tmp`;
    await pour(chunks, draft, isPacked, existing?.mode);
    await rename(draft, target);
  } catch (error) {
    if (draft !== undefined) await rm(draft, { force: true }).catch(() => undefined);
    throw fileError(error, path);
  }
}
