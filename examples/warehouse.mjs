// Which warehouses to open, and how to serve the shops from them.
// Run with: npm run build && node examples/warehouse.mjs
import { createBackend } from '@benders-ts/backend-native';
import { solve } from '@benders-ts/benders';
import { Model, sum } from '@benders-ts/core';

const demands = [45, 70, 30, 55, 40];
const sites = [
  { name: 'north', rent: 420, capacity: 130, freight: [2, 4, 7, 9, 6] },
  { name: 'east', rent: 300, capacity: 90, freight: [6, 2, 3, 7, 8] },
  { name: 'south', rent: 380, capacity: 120, freight: [9, 6, 3, 2, 4] },
  { name: 'west', rent: 260, capacity: 80, freight: [4, 8, 8, 5, 2] },
];

const model = new Model('warehouse');
const open = sites.map(({ name }) => model.addVariable(`open_${name}`, { type: 'binary' }));
const ship = sites.map(({ name }) => demands.map((_, shop) => model.addVariable(`ship_${name}_${shop}`)));

for (const [shop, demand] of demands.entries()) {
  const received = sum(ship, (from) => from[shop]);
  model.addConstraint(`demand_${shop}`, received, '=', demand);
}
for (const [i, { name, capacity }] of sites.entries()) {
  model.addConstraint(`capacity_${name}`, sum(ship[i]), '<=', open[i].times(capacity));
}
const rents = sum(sites, ({ rent }, i) => open[i].times(rent));
const freights = sum(sites, ({ freight }, i) => sum(freight, (cost, shop) => ship[i][shop].times(cost)));
model.minimize(rents.plus(freights));

export const problem = model.toProblem();
const result = await solve(problem, { backend: await createBackend() });

console.log(`${result.status}: ${result.objective.toFixed(2)}`);
for (const [i, { name }] of sites.entries()) {
  if (result.values[open[i].name] > 0.5)
    console.log(`${name} ships ${sum(ship[i]).valueIn(result).toFixed(0)}`);
}
