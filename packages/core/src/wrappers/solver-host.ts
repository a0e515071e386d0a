import type { Context, Script } from 'node:vm';
import type { IntegerProgram } from '../problem.js';
import type { Claim, RunningSolve, SolveRequest, SolveSettings } from './adapter.js';
import { messageOf } from './ask.js';
import { SolverThread } from './solver-thread.js';

export interface HostedSolver {
  solve(program: IntegerProgram, settings: SolveSettings, report: (claim: Claim) => void): Claim;
}

export interface SolverSource<Library, Solver extends HostedSolver> {
  /** The default export of the solver's package. */
  readonly library: Library;
  /** The name of that package, and the `import.meta.url` of a module that can import it. */
  readonly specifier: string;
  readonly importer: string;
  /** Makes an instance. It is sent to other threads as text, so it must use nothing from outside itself. */
  readonly load: (library: Library) => Promise<Solver>;
}

/** How long after the deadline a solver may still answer by itself, before it is cut off. */
const GRACE_MS = 200;

/** A linear program with fewer nonzeros is over before another thread or a watchdog would pay. */
const LONG_LP_NONZEROS = 5000;

/** The longest timeout that Node accepts. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** Node's modules are reached without an import, so that a bundle for the browser holds none. */
function hasNodeModules(): boolean {
  return typeof process === 'object' && typeof process.getBuiltinModule === 'function';
}

let watchdog: { context: Context; script: Script } | undefined;

/** Runs a function that may never return, and throws if it has not by the deadline. */
function runUntil(deadline: number, work: () => Claim): Claim {
  const timeout = Math.ceil(Math.max(1, deadline - performance.now()));
  if (timeout > MAX_TIMEOUT_MS || !hasNodeModules()) return work();
  const vm = process.getBuiltinModule('node:vm');
  watchdog ??= { context: vm.createContext({}), script: new vm.Script('work()') };
  watchdog.context.work = work;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout });
  } finally {
    watchdog.context.work = undefined;
  }
}

/**
 * Keeps a synchronous solver within its limits. Under Node, a solve that may be long runs on a worker
 * thread if it has a signal to obey, and is cut off if it ignores its deadline. An instance that
 * crashed or was cut off is replaced. Elsewhere only the solver's own clock stops it.
 */
export class SolverHost<Library, Solver extends HostedSolver> {
  #idle: SolverThread | undefined;
  #threadsWork = hasNodeModules();
  #reloading = false;

  private constructor(
    private readonly source: SolverSource<Library, Solver>,
    /** The instance on this thread. */
    public solver: Solver,
  ) {}

  static async load<Library, Solver extends HostedSolver>(
    source: SolverSource<Library, Solver>,
  ): Promise<SolverHost<Library, Solver>> {
    return new SolverHost(source, await source.load(source.library));
  }

  solve(program: IntegerProgram, request: SolveRequest): Claim | RunningSolve {
    const { start, cols } = program.matrix;
    const mayBeLong = start[cols] >= LONG_LP_NONZEROS || program.integer.includes(1);
    const thread = mayBeLong && request.signal ? this.#takeThread() : undefined;
    if (thread) return this.#solveOn(thread, program, request);
    return this.#solveHere(program, request, mayBeLong ? request.deadline : undefined);
  }

  /** Loading takes a turn of the event loop. Until then the old instance serves, its answers checked as ever. */
  replaceSolver(): void {
    if (this.#reloading) return;
    this.#reloading = true;
    const adopt = (solver: Solver): void => {
      this.solver = solver;
      this.#reloading = false;
    };
    this.source.load(this.source.library).then(adopt, () => adopt(this.solver));
  }

  #solveHere(program: IntegerProgram, { settings, report }: SolveRequest, deadline = Infinity): Claim {
    try {
      return runUntil(deadline + GRACE_MS, () =>
        this.solver.solve(program, settings, report ?? ((): void => {})),
      );
    } catch (error) {
      this.replaceSolver();
      return performance.now() >= deadline
        ? { status: 'limit' }
        : { status: 'unknown', reason: messageOf(error) };
    }
  }

  #takeThread(): SolverThread | undefined {
    const idle = this.#idle;
    this.#idle = undefined;
    if (idle && !idle.ended) return idle;
    if (!this.#threadsWork) return undefined;
    try {
      const { specifier, importer, load } = this.source;
      const path = process.getBuiltinModule('node:module').createRequire(importer).resolve(specifier);
      return new SolverThread(process.getBuiltinModule('node:url').pathToFileURL(path).href, String(load));
    } catch {
      // The solver's package was bundled away, or threads are forbidden.
      this.#threadsWork = false;
      return undefined;
    }
  }

  #solveOn(thread: SolverThread, program: IntegerProgram, request: SolveRequest): RunningSolve {
    const cutOff = (request.deadline ?? Infinity) + GRACE_MS;
    let released = false;
    const release = (reusable: boolean): void => {
      if (released) return;
      released = true;
      if (reusable && !this.#idle) {
        this.#idle = thread;
        thread.rest();
      } else thread.end();
    };
    const wait = (until: number): Claim | undefined => {
      let message = thread.receive(Math.min(until, cutOff));
      for (; message?.kind === 'progress'; message = thread.receive(Math.min(until, cutOff))) {
        request.report?.(message.claim);
      }
      if (!message && performance.now() < cutOff) return undefined;
      release(message?.kind === 'answer');
      if (message?.kind !== 'unusable') return message?.claim ?? { status: 'limit' };
      this.#threadsWork = false;
      return this.#solveHere(program, request, request.deadline);
    };
    thread.start(program, request.settings);
    return { wait, cancel: () => release(false) };
  }
}
