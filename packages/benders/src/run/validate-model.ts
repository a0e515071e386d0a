import { InputError, isTwoStage, type Problem, type TwoStageProblem } from '@benders-ts/core';
import { validateProblem } from '@benders-ts/core/backend';

export function validateModel(model: Problem | TwoStageProblem): Problem {
  if (typeof model !== 'object' || model === null) throw new InputError('the model must be a Problem');
  if (isTwoStage(model))
    throw new InputError('a two-stage program must be given as its deterministic equivalent');
  validateProblem(model);
  return model;
}
