import type { Backend } from '@benders-ts/core';
import { SolverHost, wrapSolver } from '@benders-ts/core/backend';
import loadGlpk from 'glpk.js/node';
import { loadSolver } from './load-solver.js';

/** Loads GLPK, compiled to WebAssembly. It needs Node. */
export async function createBackend(): Promise<Backend> {
  const host = await SolverHost.load({
    library: loadGlpk,
    specifier: 'glpk.js/node',
    importer: import.meta.url,
    load: loadSolver,
  });
  return wrapSolver({
    name: 'glpk',
    license: 'GPL-3.0',
    capabilities: { warmStart: false, duals: true, rays: false },
    solve: (program, request) => host.solve(program, request),
  });
}
