import { type Expression, Model, type Problem, sum } from '@benders-ts/core';
import { type Draws, distance, sixDigits, times, total } from './draws.js';

/** Total capacity over mean total demand. It also covers the largest demand that a scenario can draw. */
const CAPACITY_RATIO = 4;

/**
 * Open sites, and serve each client from one of them. Costs are distance plus noise, because purely
 * Euclidean costs give an LP relaxation that is nearly always whole.
 */
export function uncapacitatedLocation(draws: Draws, [sites, clients]: readonly number[]): Problem {
  const model = new Model();
  const places = draws.places(sites);
  const open = times(sites, (i) => model.addVariable(`open_${i}`, { type: 'binary' }));
  const costs = open.map((site) => site.times(clients * draws.whole(8, 16)));
  draws.places(clients).forEach((client, j) => {
    const serve = times(sites, (i) => model.addVariable(`serve_${i}_${j}`));
    model.addConstraint(`client_${j}`, sum(serve), '=', 1);
    serve.forEach((share, i) => {
      costs.push(share.times(Math.round(400 * distance(places[i], client) + draws.real(0, 280))));
      model.addConstraint(`link_${i}_${j}`, share, '<=', open[i]);
    });
  });
  model.minimize(sum(costs));
  return model.toProblem();
}

/** One known demand, in the strong form: each shipment is also bounded by its site's being open. */
export function capacitatedLocation(draws: Draws, [sites, clients]: readonly number[]): Problem {
  const demand = times(clients, () => draws.whole(5, 35));
  return shippingModel(draws, sites, [demand], 'strong');
}

/** Equally likely demands, which move together by a common factor and apart by a client's own. */
export function stochasticLocation(draws: Draws, [sites, clients, scenarios]: readonly number[]): Problem {
  const usual = times(clients, () => draws.whole(5, 35));
  const demands = times(scenarios, () => {
    const common = draws.real(0.8, 1.2);
    return usual.map((demand) => Math.round(demand * common * draws.real(0.5, 1.5)));
  });
  return shippingModel(draws, sites, demands, 'weak');
}

/** A site's fixed cost grows with the root of its capacity, so large sites are cheaper by the unit. */
function shippingModel(
  draws: Draws,
  sites: number,
  demands: readonly (readonly number[])[],
  form: 'strong' | 'weak',
): Problem {
  const model = new Model();
  const shares = times(sites, () => draws.real(10, 160));
  const scale = (CAPACITY_RATIO * total(demands.map(total))) / demands.length / total(shares);
  const capacity = shares.map((share) => Math.ceil(share * scale));
  const open = times(sites, (i) => model.addVariable(`open_${i}`, { type: 'binary' }));
  const costs: Expression[] = capacity.map((size, i) =>
    open[i].times(Math.round(draws.real(0, 90) + draws.real(25, 27.5) * Math.sqrt(size))),
  );
  const clients = draws.places(demands[0].length);
  const freight = draws
    .places(sites)
    .map((site) => clients.map((client) => sixDigits((10 * distance(site, client)) / demands.length)));

  demands.forEach((demand, s) => {
    const ship = times(sites, (i) => clients.map((_, j) => model.addVariable(`ship_${s}_${i}_${j}`)));
    demand.forEach((amount, j) => {
      const received = sum(ship, (from) => from[j]);
      model.addConstraint(`demand_${s}_${j}`, received, '>=', amount);
    });
    ship.forEach((from, i) => {
      costs.push(sum(from, (sent, j) => sent.times(freight[i][j])));
      model.addConstraint(`capacity_${s}_${i}`, sum(from), '<=', open[i].times(capacity[i]));
      if (form === 'weak') return;
      from.forEach((sent, j) => {
        model.addConstraint(`link_${s}_${i}_${j}`, sent, '<=', open[i].times(demand[j]));
      });
    });
  });
  model.minimize(sum(costs));
  return model.toProblem();
}
