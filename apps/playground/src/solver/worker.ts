// Solves the one request that it is sent. A second message, `stop`, interrupts it.
import { type ProgressEvent, solve } from '@benders-ts/benders';
import { type Backend, columnName, rowName } from '@benders-ts/core';
import { FormatError, parseModel } from '@benders-ts/formats';
import { Trace } from '@benders-ts/plots/trace';
import {
  type BackendName,
  MOST_STEP_EVENTS,
  type SolveRequest,
  type StepEvent,
  type WorkerMessage,
} from './messages.js';

const LOADERS: Record<BackendName, () => Promise<{ createBackend(): Promise<Backend> }>> = {
  native: () => import('@benders-ts/backend-native'),
  highs: () => import('@benders-ts/backend-highs'),
  jslp: () => import('@benders-ts/backend-jslp'),
};

const PROGRESS_INTERVAL_MS = 100;

function send(message: WorkerMessage): void {
  postMessage(message);
}

async function serve(
  { text, backend: name, method, textbook }: SolveRequest,
  signal: AbortSignal,
): Promise<void> {
  const doubts: string[] = [];
  const problem = parseModel(text, { onWarning: (warning) => doubts.push(warning) });
  const backend = await (await LOADERS[name]()).createBackend();
  const trace = new Trace();
  const events: StepEvent[] = [];
  let stepEvents = 0;
  let lastSent = 0;
  let pending: ReturnType<typeof setTimeout> | undefined;

  function sendProgress(): void {
    send({ type: 'progress', trace: trace.points, events: events.splice(0) });
    lastSent = performance.now();
    clearTimeout(pending);
    pending = undefined;
  }

  function onProgress(event: ProgressEvent): void {
    trace.add(event);
    if (event.type === 'start') {
      const masterNames = event.masterColumns.map((col) => columnName(problem, col));
      const rowNames = Array.from(problem.rowLower, (_, row) => rowName(problem, row));
      send({ type: 'start', labels: { method: event.method, sense: problem.sense, masterNames, rowNames } });
    }
    if ((event.type === 'probe' || event.type === 'iteration') && stepEvents++ < MOST_STEP_EVENTS)
      events.push(event);
    // A timer alone would not do: it cannot fire while a backend is inside a long call.
    if (performance.now() - lastSent > PROGRESS_INTERVAL_MS) sendProgress();
    else pending ??= setTimeout(sendProgress, PROGRESS_INTERVAL_MS);
  }

  const result = await solve(problem, { backend, method, textbook, signal, onProgress });
  trace.add(result);
  sendProgress();
  const warnings = [...doubts, ...result.warnings];
  send({ type: 'result', result: { ...result, warnings }, colNames: problem.colNames });
}

const controller = new AbortController();

addEventListener('message', ({ data }: MessageEvent<SolveRequest | 'stop'>) => {
  if (data === 'stop') controller.abort();
  else {
    serve(data, controller.signal).catch((error: Error) => {
      const fault =
        error instanceof FormatError
          ? { message: error.cause, line: error.line }
          : { message: error.message };
      send({ type: 'fault', fault });
    });
  }
});
