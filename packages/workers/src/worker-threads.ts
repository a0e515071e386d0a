import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { EvaluatorFactory } from '@benders-ts/benders/evaluator';
import { InputError } from '@benders-ts/core';
import { AdaptiveEvaluator } from './adaptive-evaluator.js';
import { threadsRepaid } from './payback.js';
import { Team } from './team.js';

export interface ThreadOptions {
  /**
   * The module that exports `createBackend`, for each thread to load: a URL, a path or a package's name.
   * It must give the same backend as the one that the run solves its subproblems with.
   */
  readonly backend: string | URL;
  /** Plain data, passed to `createBackend`. */
  readonly backendArguments?: readonly unknown[];
  /** How many threads solve subproblems, this one included. Default: the cores, once the work repays them. */
  readonly threads?: number;
}

/** Paths and packages are sought from the working folder. What is not there is left to the thread's `import`. */
function locate(module: string | URL): string {
  if (module instanceof URL) return module.href;
  try {
    const found = createRequire(join(process.cwd(), '/')).resolve(module);
    return isAbsolute(found) ? pathToFileURL(found).href : module;
  } catch {
    return module;
  }
}

/**
 * The `evaluator` option of `solve` that shares the subproblems among threads. The objective, the
 * iterations and the point are those of one thread.
 */
export function workerThreads({ backend, backendArguments = [], threads }: ThreadOptions): EvaluatorFactory {
  if (typeof backend !== 'string' && !(backend instanceof URL)) {
    throw new InputError("threads load the backend themselves: give its module's name, path or URL");
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new InputError(`threads must be a whole number, 1 or more, not ${threads}`);
  }
  return async (workload, context) => {
    const most = Math.min(threads ?? availableParallelism(), workload.groups.length);
    if (most < 2) return context.local;
    const startTeam = (size: number): Team =>
      new Team(workload, context.local, size, { module: locate(backend), backendArguments });
    if (threads !== undefined) return startTeam(most);
    return new AdaptiveEvaluator(context, (effort) => {
      const size = Math.min(most, threadsRepaid(effort));
      return size > 1 ? startTeam(size) : undefined;
    });
  };
}
