export type {
  BoundsEvent,
  IterationEvent,
  ProbeEvent,
  ProgressEvent,
  Standing,
  StartEvent,
  WarningEvent,
} from './events.js';
export {
  type DecompositionChoice,
  METHODS,
  type Method,
  type SolveOptions,
  type TextbookOptions,
} from './options.js';
export type { Result, Status, Structure } from './result.js';
