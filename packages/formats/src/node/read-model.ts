import type { Problem, TwoStageProblem } from '@benders-ts/core';
import { type ParseOptions, parseModel } from '../parse-model.js';
import { displayName, readBytes } from './read-bytes.js';

export type ReadOptions = Omit<ParseOptions, 'fileName'>;

/** Reads a model from a file, which may be gzipped, or from standard input if the path is `-`. */
export async function readModel(path: string, options: ReadOptions = {}): Promise<Problem | TwoStageProblem> {
  return parseModel(await readBytes(path), { ...options, fileName: displayName(path) });
}
