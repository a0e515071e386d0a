// The entry for those who solve subproblems somewhere else: on other threads or other machines.
export type {
  Evaluator,
  EvaluatorContext,
  EvaluatorFactory,
  GroupResult,
  RoundRequest,
  Workload,
} from './subproblems/evaluator.js';
export { EvaluatorError } from './subproblems/evaluator-error.js';
export { createLocalEvaluator } from './subproblems/local-evaluator.js';
export {
  type Packed,
  packRequest,
  packResults,
  type Slots,
  unpackRequest,
  unpackResults,
} from './subproblems/packing.js';
export { dealGroups, divideRound, gatherRound, keepGroups, type Part } from './subproblems/sharing.js';
