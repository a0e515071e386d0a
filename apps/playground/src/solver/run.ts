import type { Result } from '@benders-ts/benders';
import type { TracePoint } from '@benders-ts/plots/trace';
import type { Fault, Labels, SolveRequest, StepEvent, WorkerMessage } from './messages.js';

/** All that is known of one solve so far. */
export interface Run {
  readonly request: SolveRequest;
  /** A run that has ended with neither a result nor a fault was stopped by force. */
  readonly phase: 'solving' | 'stopping' | 'ended';
  readonly trace: readonly TracePoint[];
  readonly events: readonly StepEvent[];
  readonly labels?: Labels;
  readonly result?: Result;
  readonly colNames?: readonly string[];
  readonly fault?: Fault;
}

/** A solver that is inside one long call hears no message, so after this wait its worker is ended. */
const STOP_PATIENCE_MS = 1000;

/** One solve, in a worker of its own, which tells `onChange` of each step forward. */
export class Runner {
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  private run: Run;
  private forcedStop: ReturnType<typeof setTimeout> | undefined;

  constructor(
    request: SolveRequest,
    private readonly onChange: (run: Run) => void,
  ) {
    this.run = { request, phase: 'solving', trace: [], events: [] };
    this.worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => this.receive(data);
    this.worker.onerror = ({ message }) =>
      this.end({ fault: { message: message || 'the solver could not be loaded' } });
    this.worker.postMessage(request);
    onChange(this.run);
  }

  /** Asks for the best point so far. */
  stop(): void {
    if (this.run.phase !== 'solving') return;
    this.worker.postMessage('stop');
    this.forcedStop = setTimeout(() => this.end({}), STOP_PATIENCE_MS);
    this.update({ phase: 'stopping' });
  }

  /** Ends the solve, with no further word to `onChange`. */
  discard(): void {
    clearTimeout(this.forcedStop);
    this.worker.onmessage = null;
    this.worker.terminate();
  }

  private receive(message: WorkerMessage): void {
    if (message.type === 'start') this.update({ labels: message.labels });
    else if (message.type === 'result') this.end({ result: message.result, colNames: message.colNames });
    else if (message.type === 'fault') this.end({ fault: message.fault });
    else this.update({ trace: message.trace, events: [...this.run.events, ...message.events] });
  }

  private end(change: Partial<Run>): void {
    this.discard();
    this.update({ ...change, phase: 'ended' });
  }

  private update(change: Partial<Run>): void {
    this.run = { ...this.run, ...change };
    this.onChange(this.run);
  }
}
