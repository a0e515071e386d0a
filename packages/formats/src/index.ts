export type { ModelFormat } from './detect.js';
export { FormatError } from './format-error.js';
export { decompress } from './gzip.js';
export { type ParseOptions, parseModel } from './parse-model.js';
export { parseSmps, type SmpsOptions } from './smps/parse-smps.js';
export { decodeText } from './text/encoding.js';
