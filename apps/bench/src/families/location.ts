import type { Problem } from '@benders-ts/core';
import { Builder, type Term } from './builder.js';
import { type Draws, distance, sixDigits, times, total } from './draws.js';

/** Total capacity over mean total demand. It also covers the largest demand that a scenario can draw. */
const CAPACITY_RATIO = 4;

/**
 * Open sites, and serve each client from one of them. Costs are distance plus noise, because purely
 * Euclidean costs give an LP relaxation that is nearly always whole.
 */
export function uncapacitatedLocation(draws: Draws, [sites, clients]: readonly number[]): Problem {
  const model = new Builder();
  const places = draws.places(sites);
  const open = times(sites, (i) => model.integer(`open_${i}`, clients * draws.whole(8, 16), 1));
  draws.places(clients).forEach((client, j) => {
    const serve = places.map((site, i) =>
      model.continuous(`serve_${i}_${j}`, Math.round(400 * distance(site, client) + draws.real(0, 280))),
    );
    model.row(
      `client_${j}`,
      serve.map((column) => [1, column]),
      '=',
      1,
    );
    serve.forEach((column, i) => {
      model.row(
        `link_${i}_${j}`,
        [
          [1, column],
          [-1, open[i]],
        ],
        '<=',
        0,
      );
    });
  });
  return model.problem();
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
  const model = new Builder();
  const shares = times(sites, () => draws.real(10, 160));
  const scale = (CAPACITY_RATIO * total(demands.map(total))) / demands.length / total(shares);
  const capacity = shares.map((share) => Math.ceil(share * scale));
  const open = capacity.map((size, i) =>
    model.integer(`open_${i}`, Math.round(draws.real(0, 90) + draws.real(25, 27.5) * Math.sqrt(size)), 1),
  );
  const clients = draws.places(demands[0].length);
  const costs = draws
    .places(sites)
    .map((site) => clients.map((client) => sixDigits((10 * distance(site, client)) / demands.length)));

  demands.forEach((demand, s) => {
    const ship = costs.map((row, i) => row.map((cost, j) => model.continuous(`ship_${s}_${i}_${j}`, cost)));
    demand.forEach((amount, j) => {
      model.row(
        `demand_${s}_${j}`,
        ship.map((from) => [1, from[j]]),
        '>=',
        amount,
      );
    });
    ship.forEach((from, i) => {
      const sent = from.map((column): Term => [1, column]);
      model.row(`capacity_${s}_${i}`, [...sent, [-capacity[i], open[i]]], '<=', 0);
      if (form === 'weak') return;
      sent.forEach((term, j) => {
        model.row(`link_${s}_${i}_${j}`, [term, [-demand[j], open[i]]], '<=', 0);
      });
    });
  });
  return model.problem();
}
