import { type FileHandle, open } from 'node:fs/promises';
import { constants, gunzipSync } from 'node:zlib';
import { FormatError } from '../format-error.js';
import { damagedGzip, isGzip } from '../gzip.js';
import { MAX_FILE_BYTES, tooLarge } from '../limits.js';
import { fileError } from './file-error.js';

/** The path that stands for standard input. */
const STANDARD_INPUT = '-';

export function displayName(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

async function collect(stream: AsyncIterable<Uint8Array>, fileName: string): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of stream) {
    size += piece.length;
    if (size > MAX_FILE_BYTES) throw new FormatError(tooLarge(MAX_FILE_BYTES), fileName);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

async function readFileOrPipe(path: string): Promise<Buffer> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const stats = await file.stat();
    if (stats.size > MAX_FILE_BYTES) throw new FormatError(tooLarge(MAX_FILE_BYTES), path);
    return await (stats.isFile()
      ? file.readFile()
      : collect(file.createReadStream({ autoClose: false }), path));
  } catch (error) {
    throw fileError(error, path);
  } finally {
    await file?.close();
  }
}

/** Deflate shrinks nothing by more than this factor. */
const BEST_COMPRESSION = 1032;

/** Gzip ends with the unpacked size. It may be wrong, but when right it saves joining pieces. */
function likelySize(packed: Buffer): number {
  const stated = packed.length < 4 ? 0 : packed.readUInt32LE(packed.length - 4);
  return Math.min(stated, BEST_COMPRESSION * packed.length, MAX_FILE_BYTES);
}

function gunzip(packed: Buffer, fileName: string): Buffer {
  try {
    return gunzipSync(packed, {
      maxOutputLength: MAX_FILE_BYTES,
      chunkSize: likelySize(packed) + constants.Z_DEFAULT_CHUNK,
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
      throw new FormatError(`unpacked, ${tooLarge(MAX_FILE_BYTES)}`, fileName);
    throw damagedGzip(error, fileName);
  }
}

/** The content of a file or of standard input, unpacked if it is gzipped. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const name = displayName(path);
  const bytes = await (path === STANDARD_INPUT ? collect(process.stdin, name) : readFileOrPipe(path));
  return isGzip(bytes) ? gunzip(bytes, name) : bytes;
}
