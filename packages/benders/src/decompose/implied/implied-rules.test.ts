import { createBackend } from '@benders-ts/backend-native';
import { toMinimization } from '@benders-ts/core/backend';
import { expect, it } from 'vitest';
import { enumerate } from '../../../../test/support/enumerate.js';
import { disagreement } from '../../../../test/support/fixtures.js';
import { toProblem } from '../../../../test/support/models.js';
import { seeded } from '../../../../test/support/random.js';
import { solve } from '../solve.js';
import { decompose } from './decomposition.js';
import { withImpliedRules } from './implied-rules.js';
import { partition } from './partition.js';

function impliedSlopes(problem) {
  const { master, blocks } = decompose(
    toMinimization(problem),
    partition(problem.matrix, problem.integer),
    true,
  );
  return blocks.flatMap((block) =>
    [...withImpliedRules(block, master).upperRules.slopes.value].slice(block.upperRules.col.length),
  );
}

/** Two sites of capacity 20 and one client who needs 7. */
function twoSites(shippingCost) {
  const site = { cost: 9, upper: 1, integer: true };
  return toProblem({
    cols: [site, site, { cost: shippingCost }, { cost: 2 }, { cost: 0 }, { cost: 0 }],
    rows: [
      { terms: [-20, 0, 1, 0, 1, 0], upper: 0 },
      { terms: [0, 20, 0, -1, 0, -1], lower: 0 },
      { terms: [0, 0, 1, 1, 0, 0], lower: 7 },
    ],
  });
}

it("bounds a shipment by its client's demand, and a column that helps no row by 0", () => {
  expect(impliedSlopes(twoSites(1))).toEqual([7, 7, 0, 0]);
});

it('leaves alone a shipment that earns money', () => {
  expect(impliedSlopes(twoSites(-1))).toEqual([7, 0, 0]);
});

it('changes no optimum of random models with gates', async () => {
  const backend = await createBackend();
  let strengthened = 0;
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const gates = [0, 1].map(() => ({ cost: random.int(1, 12), upper: random.int(1, 2), integer: true }));
    const flows = [0, 1, 2, 3].map(() => ({ cost: random.int(-2, 6), upper: random.pick([3, Infinity]) }));
    const gateRows = [0, 1].map((g) => {
      const sign = random.pick([1, -1]);
      const terms = [0, 1, 2, 3, 4, 5].map(
        (j) => sign * (j === g ? -random.int(4, 12) : j >= 2 && j % 2 === g ? random.int(1, 2) : 0),
      );
      return sign > 0 ? { terms, upper: 0 } : { terms, lower: 0 };
    });
    const otherRows = [0, 1].map(() => {
      const at = random.int(0, 6);
      const terms = [random.pick([0, 0, 1, -1]), 0, ...flows.map(() => random.pick([0, 1, 2, 1, -1]))];
      return { terms, ...random.pick([{ lower: at }, { upper: at + 3 }, { lower: at, upper: at + 1 }]) };
    });
    const problem = toProblem({ cols: [...gates, ...flows], rows: [...gateRows, ...otherRows] });
    if (impliedSlopes(problem).length > 0) strengthened++;
    const result = await solve(problem, { backend, method: 'tree', gap: 1e-7 });
    expect(disagreement(result, enumerate(problem, backend)), `seed ${seed}`).toBeUndefined();
  }
  expect(strengthened).toBeGreaterThan(100);
});
