export { checkSolution, type SolutionCheck, type Violation } from './check.js';
export { InputError } from './errors.js';
export { columnName, type Problem, rowName, type SparseMatrix } from './problem.js';
export type { Backend, Capabilities } from './solver/backend.js';
export { deterministicEquivalent } from './two-stage/deterministic-equivalent.js';
export { scenarioAt } from './two-stage/scenarios.js';
export {
  type Change,
  isTwoStage,
  type Outcome,
  scenarioCount,
  type TwoStageProblem,
} from './two-stage/two-stage-problem.js';
