// The farmer's problem of Birge and Louveaux: plant now, then buy or sell once the harvest is known.
// Run with: npm run build && node examples/farmer.mjs
import { createBackend } from '@benders-ts/backend-native';
import { solve } from '@benders-ts/benders';
import { sum, TwoStageModel } from '@benders-ts/core';

// Costs and tons are for an acre, prices for a ton. Beyond its quota, a crop sells at the lower price.
const crops = [
  { name: 'wheat', planting: 150, tons: 2.5, feed: 200, buying: 238, price: 170 },
  { name: 'corn', planting: 230, tons: 3, feed: 240, buying: 210, price: 150 },
  { name: 'beets', planting: 260, tons: 20, feed: 0, price: 36, quota: 6000, lowerPrice: 10 },
];

const model = new TwoStageModel('farmer');
const acres = crops.map(({ name }) => model.addVariable(`acres_${name}`));
model.addConstraint('land', sum(acres), '<=', 500);
model.maximize(sum(crops, ({ planting }, i) => acres[i].times(-planting)));

for (const [harvest, factor] of Object.entries({ poor: 0.8, average: 1, good: 1.2 })) {
  model.addScenario(harvest, 1 / 3, (scenario) =>
    sum(crops, ({ name, tons, feed, buying = 0, price, quota, lowerPrice = 0 }, i) => {
      const bought = scenario.addVariable(`bought_${name}`, { upper: feed });
      const sold = scenario.addVariable(`sold_${name}`, { upper: quota });
      const surplus = scenario.addVariable(`surplus_${name}`);
      const supply = acres[i].times(factor * tons).plus(bought);
      scenario.addConstraint(`balance_${name}`, supply, '=', sum([feed, sold, surplus]));
      return sold.times(price).plus(surplus.times(lowerPrice)).minus(bought.times(buying));
    }),
  );
}

export const problem = model.toProblem();
const result = await solve(problem, { backend: await createBackend() });

console.log(`${result.status}: ${result.objective.toFixed(2)}`);
for (const { name } of acres) console.log(`${name} = ${result.values[name].toFixed(0)}`);
