import { dot, type SparseRow } from '@benders-ts/core/backend';
import type { Random } from '../../../test/support/random.js';
import type { LazyConstraints } from '../src/options.js';
import { toProgram } from './families.js';

/**
 * Uncapacitated facility location as a Benders master: a binary for each site, then a θ for each
 * client. All costs are times `scale`, and `optimum` comes from trying every set of sites.
 */
export function facilityMaster(random: Random, sites: number, clients: number, scale = 1) {
  const fixed = Array.from({ length: sites }, () => scale * clients * (4 + 8 * random.next()));
  const distances = Array.from({ length: clients }, () =>
    fixed.map(() => scale * (100 * random.next() - 20)),
  );
  const program = toProgram({
    cols: [
      ...fixed.map((cost) => ({ cost, upper: 1, integer: true })),
      ...distances.map(() => ({ cost: 1, lower: -Infinity })),
    ],
    rows: [{ terms: fixed.map(() => 1), lower: 1 }],
  });

  /** θ + Σ (d − dᵢ)⁺·xᵢ ≥ d, where d is the distance at which the open sites first add up to one. */
  const cutFor = (client: number, x: Float64Array): SparseRow => {
    const distance = distances[client];
    const order = [...fixed.keys()].sort((a, b) => distance[a] - distance[b]);
    let count = 0;
    for (let open = x[order[0]]; open < 1 - 1e-9 && count < sites - 1; ) open += x[order[++count]];
    const nearer = order.slice(0, count);
    const lower = distance[order[count]];
    const value = Float64Array.from([...nearer.map((i) => lower - distance[i]), 1]);
    return { index: Int32Array.from([...nearer, sites + client]), value, lower, upper: Infinity };
  };
  const cutsAt = (x: Float64Array) => distances.map((_, client) => cutFor(client, x));
  const completed = (x: Float64Array) =>
    x.map((value, j) => (j < sites ? value : Math.min(...distances[j - sites].filter((_, i) => x[i] === 1))));

  const lazy: Required<LazyConstraints> = {
    async judge(point) {
      const x = completed(point);
      return { cuts: cutsAt(point), solution: { x, objective: dot(program.cost, x) } };
    },
    separate: async (point) => ({ cuts: cutsAt(point) }),
  };
  let optimum = Infinity;
  for (let set = 1; set < 2 ** sites; set++) {
    optimum = Math.min(optimum, dot(program.cost, completed(program.cost.map((_, i) => (set >> i) & 1))));
  }
  return { program, lazy, cuts: cutsAt(program.cost.map(() => 1)), optimum };
}
