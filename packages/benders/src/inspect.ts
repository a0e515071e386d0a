import { isTwoStage, type Problem, type TwoStageProblem } from '@benders-ts/core';
import { toMinimization } from '@benders-ts/core/backend';
import { isMultiStage } from '@benders-ts/core/internal';
import type { SolveOptions, Technique } from './api/options.js';
import type { Structure } from './api/result.js';
import { chooseSplit } from './decompose/choose-split.js';
import { inspectTree } from './decompose/nested/tree-size.js';
import { estimatePayoff } from './decompose/payoff.js';
import { inspectTwoStage } from './decompose/scenarios/inspect-two-stage.js';
import { expandSemiContinuous } from './decompose/semi-continuous/expand.js';
import { ownStructure } from './decompose/semi-continuous/hide-helpers.js';
import { validateModel } from './run/validate-model.js';

/** How `solve` would split the model, without solving anything. */
export function inspect(
  model: Problem | TwoStageProblem,
  options: Pick<SolveOptions, 'decomposition' | 'disable'> = {},
): Structure {
  const problem = validateModel(model);
  const expansion = expandSemiContinuous(model);
  if (expansion) return ownStructure(inspect(expansion.model, options), expansion);
  if (isTwoStage(model)) return (isMultiStage(model) ? inspectTree : inspectTwoStage)(model);
  const uses = (technique: Technique): boolean => !options.disable?.includes(technique);
  const {
    parts: given,
    withIntegers,
    found,
  } = chooseSplit(problem, toMinimization(problem), options.decomposition, uses);
  const parts = found?.parts ?? given;
  const { pays, reason, boundRows } = estimatePayoff(parts);
  return {
    colBlock: parts.colBlock.slice(0, problem.matrix.cols),
    rowBlock: parts.rowBlock.slice(0, problem.matrix.rows),
    blocks: parts.blocks,
    ...(found && { linkingRows: found.linkingRows, linkingCols: found.linkingCols }),
    pays: pays || !!withIntegers,
    reason: withIntegers ? `${parts.blocks} independent blocks hold most of the integer columns` : reason,
    boundRows,
  };
}
