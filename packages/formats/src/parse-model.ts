import type { Problem } from '@benders-ts/core';
import { formatOfContent, formatOfName, type ModelFormat } from './detect.js';
import { FormatError } from './format-error.js';
import { isGzip } from './gzip.js';
import { readJson } from './json/read-json.js';
import { readLp } from './lp/read-lp.js';
import { readMps } from './mps/read-mps.js';
import type { SourceOptions } from './source.js';
import { toUtf8 } from './text/encoding.js';

export interface ParseOptions extends SourceOptions {
  /** By default the content decides, and failing that the extension of `fileName`. */
  readonly format?: ModelFormat;
}

/** Reads a model from the bytes or text of an MPS, LP or JSON file. Throws a FormatError. */
export function parseModel(input: Uint8Array | string, options: ParseOptions = {}): Problem {
  const { fileName } = options;
  if (typeof input !== 'string' && isGzip(input)) {
    throw new FormatError('the data is gzipped; pass it through decompress() first', fileName);
  }
  const bytes = toUtf8(input, fileName);
  if (bytes.length === 0) throw new FormatError('the file is empty', fileName, 1);
  switch (options.format ?? formatOfContent(bytes) ?? formatOfName(fileName ?? '')) {
    case 'mps': {
      const { problem, annotations } = readMps(bytes, options);
      return annotations.apply(problem);
    }
    case 'json':
      return readJson(input, options);
    case 'lp':
      return readLp(bytes, options);
    default:
      throw new FormatError('this is not an MPS, LP or JSON model', fileName, 1);
  }
}
