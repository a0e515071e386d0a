import { sliceText } from './text/encoding.js';

export type ModelFormat = 'mps' | 'lp' | 'json';

/** The extension in lower case, without its dot and without `.gz`. */
export function extensionOf(fileName: string): string {
  return /\.([^./\\]+)$/.exec(fileName.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

export function formatOfName(fileName: string): ModelFormat | undefined {
  const extension = extensionOf(fileName);
  return extension === 'mps' || extension === 'lp' || extension === 'json' ? extension : undefined;
}

const SNIFFED_BYTES = 2 ** 16;

/** The format that the first comment or word of UTF-8 text belongs to. */
export function formatOfContent(bytes: Uint8Array): ModelFormat | undefined {
  const head = sliceText(bytes, 0, SNIFFED_BYTES).trimStart();
  if (head.startsWith('{')) return 'json';
  if (/^(\*|(name|rows|objsense?|objname)\b)/i.test(head)) return 'mps';
  return /^(\\|(min|max)(imi[sz]e|imum)?\b)/i.test(head) ? 'lp' : undefined;
}
