import type { Backend } from '@benders-ts/core';
import { OneShotSession, type SolverAdapter, SolverHost, wrapSolver } from '@benders-ts/core/backend';
import loadHighs, { type Highs } from 'highs';
import { loadSolver } from './load-solver.js';
import { WarmSession } from './warm-session.js';

/** Loads HiGHS, compiled to WebAssembly. */
export async function createBackend(): Promise<Backend> {
  const host = await SolverHost.load({
    // The package's types describe its CommonJS build, in which the loader is one level down.
    library: loadHighs as unknown as () => Promise<Highs>,
    specifier: 'highs',
    importer: import.meta.url,
    load: loadSolver,
  });
  const adapter: SolverAdapter = {
    name: 'highs',
    license: 'MIT',
    capabilities: { warmStart: true, duals: true, rays: true },
    selfSufficient: true,
    solve: (program, request) => host.solve(program, request),
  };
  return {
    ...wrapSolver(adapter),
    lp: {
      open: (program, hints) =>
        hints?.once ? new OneShotSession(adapter, program) : new WarmSession(adapter, host, program),
    },
  };
}
