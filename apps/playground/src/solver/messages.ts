import type { IterationEvent, Method, ProbeEvent, Result, TextbookOptions } from '@benders-ts/benders';
import type { TracePoint } from '@benders-ts/plots/trace';

export const BACKENDS = ['native', 'highs', 'jslp'] as const;
export type BackendName = (typeof BACKENDS)[number];

export interface SolveRequest {
  readonly text: string;
  readonly backend: BackendName;
  readonly method: Method;
  readonly textbook?: TextbookOptions;
}

/** What the page needs to know of the model to write its cuts and points. */
export interface Labels {
  readonly method: Result['method'];
  readonly sense: 'min' | 'max';
  readonly masterNames: readonly string[];
  readonly rowNames: readonly string[];
}

export type StepEvent = ProbeEvent | IterationEvent;

/** Nobody steps through more events than this, and they would fill the memory. */
export const MOST_STEP_EVENTS = 2000;

export interface Fault {
  readonly message: string;
  /** Of the model's text, from 1. */
  readonly line?: number;
}

export type WorkerMessage =
  | { readonly type: 'start'; readonly labels: Labels }
  /** The whole trace so far, and the step events since the last message. */
  | {
      readonly type: 'progress';
      readonly trace: readonly TracePoint[];
      readonly events: readonly StepEvent[];
    }
  | { readonly type: 'result'; readonly result: Result; readonly colNames: readonly string[] | undefined }
  | { readonly type: 'fault'; readonly fault: Fault };
