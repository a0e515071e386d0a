import type { Backend } from '@benders-ts/core';
import { SolverHost, wrapSolver } from '@benders-ts/core/backend';
import solver, { type SolverAPI } from 'javascript-lp-solver';
import { loadSolver } from './load-solver.js';

/** Loads javascript-lp-solver. */
export async function createBackend(): Promise<Backend> {
  const host = await SolverHost.load({
    library: solver as unknown as SolverAPI,
    specifier: 'javascript-lp-solver',
    importer: import.meta.url,
    load: loadSolver,
  });
  return wrapSolver({
    name: 'jslp',
    license: 'Unlicense',
    capabilities: { warmStart: false, duals: true, rays: false },
    // Its own free and negative columns give wrong answers.
    nonNegativeColumns: true,
    // With a big M in its tableau, its tree takes feasible nodes for infeasible.
    branchingRange: 1e3,
    solve: (program, request) => host.solve(program, request),
  });
}
