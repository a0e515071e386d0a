// The entry for those who solve subproblems somewhere else: on other threads or other machines.
export type {
  Evaluator,
  EvaluatorContext,
  EvaluatorFactory,
  GroupResult,
  RoundRequest,
  Workload,
} from './subproblems/evaluator.js';
export { groupWork } from './subproblems/evaluator.js';
export { createLocalEvaluator } from './subproblems/local-evaluator.js';
