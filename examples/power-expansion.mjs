// How many plants of each kind to build. Once that is fixed, each period is dispatched on its own,
// so the periods become the blocks of the decomposition.
// Run with: npm run build && node examples/power-expansion.mjs
import { createBackend } from '@benders-ts/backend-native';
import { solve } from '@benders-ts/benders';
import { Model, sum } from '@benders-ts/core';

// Sizes and loads are in MW. Money is in thousands: for a plant a year, and for a MWh.
const plants = [
  { name: 'nuclear', size: 1000, yearly: 420_000, running: 0.012 },
  { name: 'gas', size: 400, yearly: 36_000, running: 0.085 },
  { name: 'wind', size: 200, yearly: 26_000, running: 0 },
];
const periods = [
  { name: 'peak', hours: 500, load: 3400, wind: 0.1 },
  { name: 'day', hours: 4260, load: 2500, wind: 0.35 },
  { name: 'night', hours: 4000, load: 1400, wind: 0.45 },
];
const BLACKOUT_COST = 3;

const model = new Model('power expansion');
const built = plants.map(({ name }) => model.addVariable(`build_${name}`, { type: 'integer', upper: 12 }));
let cost = sum(plants, ({ yearly }, i) => built[i].times(yearly));

for (const period of periods) {
  const unserved = model.addVariable(`unserved_${period.name}`);
  const supply = sum(plants, (plant, i) => {
    const output = model.addVariable(`${plant.name}_${period.name}`);
    const available = plant.name === 'wind' ? period.wind * plant.size : plant.size;
    model.addConstraint(`limit_${output.name}`, output, '<=', built[i].times(available));
    cost = cost.plus(output.times(period.hours * plant.running));
    return output;
  });
  model.addConstraint(`load_${period.name}`, supply.plus(unserved), '=', period.load);
  cost = cost.plus(unserved.times(period.hours * BLACKOUT_COST));
}
model.minimize(cost);

export const problem = model.toProblem();
const result = await solve(problem, { backend: await createBackend(), method: 'bisection' });

console.log(`${result.status}: ${result.objective.toFixed(2)}`);
for (const { name } of built) console.log(`${name} = ${result.values[name]}`);
