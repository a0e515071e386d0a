import type { Problem, TwoStageProblem } from '@benders-ts/core';
import { type ParseOptions, parseModel } from '../parse-model.js';
import { parseSmps } from '../smps/parse-smps.js';
import { displayName, readBytes } from './read-bytes.js';
import { findSmpsFiles, isSmpsPath } from './smps-files.js';

export type ReadOptions = Omit<ParseOptions, 'fileName'>;

/**
 * Reads a model from a file, which may be gzipped, or from standard input if the path is `-`.
 * Any file of an SMPS trio, or a `.smps` list, gives a two-stage problem.
 */
export async function readModel(path: string, options: ReadOptions = {}): Promise<Problem | TwoStageProblem> {
  if (options.format !== undefined || !isSmpsPath(path)) {
    return parseModel(await readBytes(path), { ...options, fileName: displayName(path) });
  }
  const fileNames = await findSmpsFiles(path);
  const core = await readBytes(fileNames.core);
  const time = await readBytes(fileNames.time);
  const stoch = await readBytes(fileNames.stoch);
  return parseSmps({ core, time, stoch }, { fileNames, onWarning: options.onWarning });
}
