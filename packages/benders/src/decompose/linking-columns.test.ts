import { createBackend as createHighs } from '@benders-ts/backend-highs';
import { createBackend } from '@benders-ts/backend-native';
import { fromRows } from '@benders-ts/core/backend';
import { expect, it } from 'vitest';
import { disagreement } from '../../../../test/support/fixtures.js';
import { seeded } from '../../../../test/support/random.js';
import { inspect } from '../inspect.js';
import { solve } from '../solve.js';

const row = (index, value, lower, upper) => ({
  index: Int32Array.from(index),
  value: Float64Array.from(value),
  lower,
  upper,
});

function linearProblem(cost, rows) {
  const zeros = new Float64Array(cost.length);
  const box = { colLower: zeros, colUpper: zeros.map(() => Infinity), integer: new Uint8Array(cost.length) };
  return { sense: 'min', offset: 0, cost: Float64Array.from(cost), ...box, ...fromRows(rows, cost.length) };
}

/** Three plant sizes, then for each of a thousand days their outputs and a shortfall. */
function capacityPlanning() {
  const random = seeded(1);
  const cost = [9000, 5000, 1500];
  const rows = [];
  for (let day = 0; day < 1000; day++) {
    const first = cost.length;
    cost.push(2, 8, 20, 90);
    for (let plant = 0; plant < 3; plant++) rows.push(row([first + plant, plant], [1, -1], -Infinity, 0));
    rows.push(row([first, first + 1, first + 2, first + 3], [1, 1, 1, 1], random.int(50, 200), Infinity));
  }
  return linearProblem(cost, rows);
}

it('finds the first stage of a stochastic LP that was written out in full', async () => {
  const problem = capacityPlanning();
  const { blocks, colBlock, pays } = inspect(problem);
  expect([blocks, pays, ...colBlock.slice(0, 4)]).toEqual([1000, true, -1, -1, -1, 0]);
  const result = await solve(problem, { backend: await createBackend() });
  expect(result.blocks).toBe(1000);
  expect(
    disagreement(result, await solve(problem, { backend: await createHighs(), method: 'whole' })),
  ).toBeUndefined();
});

it('leaves a long chain in one piece', () => {
  const rows = Array.from({ length: 3999 }, (_, j) => row([j, j + 1], [1, 1], 1, Infinity));
  expect(inspect(linearProblem(new Array(4000).fill(1), rows))).toMatchObject({ blocks: 1, pays: false });
});

it("leaves the user's own decomposition as it is", () => {
  expect(inspect(capacityPlanning(), { decomposition: { master: [0] } }).blocks).toBe(1);
});
