import type { MessagePort, Worker } from 'node:worker_threads';
import type { IntegerProgram } from '../problem.js';
import type { Claim, SolveSettings } from './adapter.js';

/** What the thread sends. `unusable` means that it cannot run the solver at all. */
export interface ThreadMessage {
  readonly kind: 'progress' | 'answer' | 'crash' | 'unusable';
  readonly claim: Claim;
}

/** An idle thread gives its memory back after this long. */
const IDLE_MS = 2000;

/** The thread's program is text, not a file, so that it is still found when a bundler has moved us. */
function threadSource(load: string): string {
  return `(async () => {
    const { workerData: { url, port, sent } } = process.getBuiltinModule('node:worker_threads');
    const send = (kind, claim) => {
      port.postMessage({ kind, claim });
      Atomics.add(sent, 0, 1);
      Atomics.notify(sent, 0);
    };
    const fail = (kind, error) => send(kind, { status: 'unknown', reason: String(error?.message ?? error) });
    try {
      const solver = await (${load})((await import(url)).default);
      port.on('message', ({ program, settings, end }) => {
        try {
          const seconds = Math.max(1, end - Date.now()) / 1000;
          send('answer', solver.solve(program, { ...settings, seconds }, (claim) => send('progress', claim)));
        } catch (error) {
          fail(error instanceof ReferenceError ? 'unusable' : 'crash', error);
        }
      });
    } catch (error) {
      fail('unusable', error);
    }
  })()`;
}

/** A Node worker thread with a copy of a solver. It can be waited for without the event loop. */
export class SolverThread {
  readonly #threads = process.getBuiltinModule('node:worker_threads');
  /** Counts the messages sent, so that there is something to wait on. */
  readonly #sent = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker: Worker;
  readonly #port: MessagePort;
  #idleTimer: NodeJS.Timeout | undefined;
  /** Why the thread has ended, once it has. */
  ended: string | undefined;

  /** `load` is the source of a function, which gets the default export of the module at `url`. */
  constructor(url: string, load: string) {
    const { port1, port2 } = new this.#threads.MessageChannel();
    this.#port = port1;
    this.#worker = new this.#threads.Worker(threadSource(load), {
      eval: true,
      execArgv: [],
      workerData: { url, port: port2, sent: this.#sent },
      transferList: [port2],
    });
    this.#worker.on('error', (error) => {
      this.ended = error.message;
    });
    this.#worker.on('exit', () => {
      this.ended ??= 'its thread ended';
    });
    this.#worker.unref();
  }

  start(program: IntegerProgram, settings: SolveSettings): void {
    clearTimeout(this.#idleTimer);
    this.#port.postMessage({ program, settings, end: Date.now() + 1000 * settings.seconds });
  }

  /** The next message, or undefined if there is none by this time. */
  receive(until: number): ThreadMessage | undefined {
    for (;;) {
      const seen = Atomics.load(this.#sent, 0);
      const received = this.#threads.receiveMessageOnPort(this.#port);
      if (received) return received.message;
      if (this.ended) return { kind: 'crash', claim: { status: 'unknown', reason: this.ended } };
      const left = until - performance.now();
      if (left <= 0) return undefined;
      Atomics.wait(this.#sent, 0, seen, left);
    }
  }

  rest(): void {
    this.#idleTimer = setTimeout(() => this.end(), IDLE_MS).unref();
  }

  end(): void {
    this.ended ??= 'its thread was stopped';
    this.#port.close();
    void this.#worker.terminate();
  }
}
