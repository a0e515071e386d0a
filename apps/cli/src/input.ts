import type { Config } from '@benders-ts/config';
import { InputError, isTwoStage, type Problem, scenarioCount, type TwoStageProblem } from '@benders-ts/core';
import { readModel } from '@benders-ts/formats/node';
import { counted, grouped, warn } from './views/text.js';

export type Model = Problem | TwoStageProblem;

/** A model's columns and rows: for a two-stage program, those of its core. */
export function coreOf(model: Model): Problem {
  return isTwoStage(model) ? model.core : model;
}

/** Reads a model from a file, or from standard input if `file` is `-`. */
export async function loadModel(
  file: string,
  { format, maximize }: Config,
  onWarning: (message: string) => void = warn,
): Promise<Model> {
  if (file === '-' && process.stdin.isTTY) {
    throw new InputError('no model: name a file, or pipe one to standard input');
  }
  const model = await readModel(file, {
    format,
    onWarning(message) {
      // Whoever passed --maximize needs no advice to pass it.
      if (!(maximize && message.includes('--maximize'))) onWarning(message);
    },
  });
  if (!maximize) return model;
  return isTwoStage(model) ? { ...model, core: { ...model.core, sense: 'max' } } : { ...model, sense: 'max' };
}

export function describeModel(model: Model): string {
  const { sense, integer, matrix } = coreOf(model);
  const integers = integer.reduce((count, flag) => count + flag, 0);
  const sizes = [
    counted(matrix.rows, 'row'),
    `${counted(matrix.cols, 'column')} (${grouped(integers)} integer)`,
    counted(matrix.start[matrix.cols], 'nonzero'),
  ];
  const scenarios = isTwoStage(model) ? ` in the core of ${counted(scenarioCount(model), 'scenario')}` : '';
  return `${sense === 'max' ? 'Maximising' : 'Minimising'} over ${sizes.join(', ')}${scenarios}`;
}
