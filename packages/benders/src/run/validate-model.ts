import { InputError, isTwoStage, type Problem, type TwoStageProblem } from '@benders-ts/core';
import { validateProblem, validateTwoStage } from '@benders-ts/core/backend';

/** Returns the problem, or the core of a two-stage program. */
export function validateModel(model: Problem | TwoStageProblem): Problem {
  if (typeof model !== 'object' || model === null) throw new InputError('the model must be a Problem');
  if (isTwoStage(model)) {
    validateTwoStage(model);
    return model.core;
  }
  validateProblem(model);
  return model;
}
