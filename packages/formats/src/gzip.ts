import { FormatError } from './format-error.js';
import { MAX_FILE_BYTES, tooLarge } from './limits.js';

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function damagedGzip(error: unknown, fileName: string | undefined): FormatError {
  return new FormatError(`the gzip data is damaged or truncated (${(error as Error).message})`, fileName);
}

/** Unpacks gzipped bytes, and returns any others as they are. Works in a browser. */
export async function decompress(bytes: Uint8Array, fileName?: string): Promise<Uint8Array> {
  if (!isGzip(bytes)) return bytes;
  const reader = new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MAX_FILE_BYTES; ) {
    const { done, value } = await reader.read().catch((error: unknown) => {
      throw damagedGzip(error, fileName);
    });
    if (done) return new Uint8Array(await new Blob(pieces).arrayBuffer());
    pieces.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new FormatError(`unpacked, ${tooLarge(MAX_FILE_BYTES)}`, fileName);
}
