import { createBackend } from '@benders-ts/backend-native';
import { Model, sum } from '@benders-ts/core';
import { expect, it } from 'vitest';
import { disagreement } from '../../../test/support/fixtures.js';
import { highsOnProblem } from '../../../test/support/highs.js';
import { seeded } from '../../../test/support/random.js';
import { solve } from '../src/solve.js';

const NODES = 5;

/** Fixed-charge network design. Each row and flow is measured in a unit that `unit` draws. */
function networkDesign(seed: number, unit: () => number) {
  const random = seeded(seed);
  const model = new Model();
  const ring = Array.from({ length: NODES }, (_, node) => [node, (node + 1) % NODES]);
  const arcs = [...ring, ...ring.map(() => random.permutation(NODES))].map(([from, to], a) => ({
    from,
    to,
    built: model.addVariable(`built${a}`, { type: 'binary' }),
  }));
  const costs = arcs.map(({ built }) => built.times(random.int(100, 600)));
  let rows = 0;
  const require = (body, relation, bound: number) => {
    const scale = unit();
    model.addConstraint(`row${rows++}`, body.times(scale), relation, bound * scale);
  };
  const flows = [0, 1, 2].map((good) => {
    const [source, sink] = random.permutation(NODES);
    const amount = random.int(5, 25);
    const flow = arcs.map((_, a) => model.addVariable(`flow${good}_${a}`).times(unit()));
    for (let node = 0; node < NODES; node++) {
      const outflow = sum(arcs, ({ from, to }, a) =>
        flow[a].times(Number(from === node) - Number(to === node)),
      );
      require(outflow, '=', node === source ? amount : node === sink ? -amount : 0);
    }
    for (const [a, { built }] of arcs.entries()) {
      require(flow[a].minus(built.times(amount)), '<=', 0);
      costs.push(flow[a].times(random.int(1, 9)));
    }
    return flow;
  });
  for (const [a, { built }] of arcs.entries()) {
    require(sum(flows, (flow) => flow[a]).minus(built.times(random.int(15, 40))), '<=', 0);
  }
  model.minimize(sum(costs));
  return model.toProblem();
}

// A network's rows add up to nothing. In odd units they add up to rounding error, which must prove nothing.
it('solves networks in odd units as HiGHS solves them in plain ones', async () => {
  const backend = await createBackend();
  for (let seed = 0; seed < 120; seed++) {
    const expected = highsOnProblem(networkDesign(seed, () => 1));
    const units = seeded(-1 - seed);
    const problem = networkDesign(seed, () => 10 ** (3 * units.next() - 1.5));
    for (const method of ['whole', 'tree']) {
      const result = await solve(problem, { backend, method, gap: 1e-7 });
      expect(disagreement(result, expected), `${method}, seed ${seed}`).toBeUndefined();
    }
  }
});
