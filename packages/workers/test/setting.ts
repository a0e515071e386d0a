import { warehouses } from '../../benders/test/warehouses.js';

export const SCRIPTED = new URL('../../../test/support/scripted-backend.js', import.meta.url);

export function backendUrl(name: string) {
  return new URL(`../../backend-${name}/dist/index.js`, import.meta.url);
}

export const sharedCell = () => new Int32Array(new SharedArrayBuffer(4));

/** Tight capacities, so that it has feasibility cuts and rounds of a few groups too. */
export const MODEL = warehouses({ seed: 3, sites: 8, clients: 8, scenarios: 9, slack: 2 });

/** All that must not depend on the threads. */
export function outcome({ status, objective, bound, iterations, nodes, cuts, x }: Record<string, unknown>) {
  return { status, objective, bound, iterations, nodes, cuts, x };
}
