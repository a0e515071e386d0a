export type {
  BoundsEvent,
  IterationEvent,
  ProbeEvent,
  ProgressEvent,
  Standing,
  StartEvent,
  WarningEvent,
} from './events.js';
export { inspect } from './inspect.js';
export {
  type CheckpointStore,
  type DecompositionChoice,
  METHODS,
  type Method,
  type SolveOptions,
  TECHNIQUES,
  type Technique,
  type TextbookOptions,
} from './options.js';
export type { Estimate, Result, Status, Structure } from './result.js';
export { solve } from './solve.js';
export { type ScenarioSolution, solveScenarios } from './two-stage/solve-scenarios.js';
export type { Subproblem, SubproblemAnswer } from './user-subproblems/subproblem.js';
