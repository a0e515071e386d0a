import { Model, type Problem, sum } from '@benders-ts/core';
import { type Draws, distance, sixDigits, times, total } from './draws.js';

type Ends = readonly [from: number, to: number];

/**
 * Build arcs so that every commodity can be routed in every scenario. Most designs cannot route them,
 * so the model needs feasibility cuts. A ring that can carry any scenario keeps it feasible.
 */
export function networkDesign(
  draws: Draws,
  [nodes, arcCount, commodityCount, scenarios]: readonly number[],
): Problem {
  const model = new Model();
  const places = draws.places(nodes);
  const commodities = times(commodityCount, () => distinctEnds(draws, nodes));
  const demands = times(scenarios, () => commodities.map(() => draws.whole(15, 55)));
  const heaviest = demands.reduce((most, demand) => Math.max(most, total(demand)), 0);

  const arcs = ringAndChords(draws, nodes, arcCount).map(([from, to], a) => {
    const length = distance(places[from], places[to]);
    const onRing = a < nodes;
    return {
      from,
      to,
      capacity: onRing ? heaviest : draws.whole(25, 85),
      unitCost: sixDigits((1 + 10 * length) / scenarios),
      fixedCost: Math.round((onRing ? 1.5 : 1) * (draws.real(30, 90) + 180 * length)),
      built: model.addVariable(`build_${a}`, { type: 'binary' }),
    };
  });
  const costs = arcs.map((arc) => arc.built.times(arc.fixedCost));

  demands.forEach((demand, s) => {
    const flows = commodities.map(([source, sink], k) => {
      const flow = arcs.map((_, a) => model.addVariable(`flow_${s}_${k}_${a}`));
      for (let node = 0; node < nodes; node++) {
        const leaving = sum(flow.filter((_, a) => arcs[a].from === node));
        const entering = sum(flow.filter((_, a) => arcs[a].to === node));
        const supply = node === source ? demand[k] : node === sink ? -demand[k] : 0;
        model.addConstraint(`node_${s}_${k}_${node}`, leaving.minus(entering), '=', supply);
      }
      return flow;
    });
    arcs.forEach((arc, a) => {
      const carried = sum(flows, (flow) => flow[a]);
      costs.push(carried.times(arc.unitCost));
      model.addConstraint(`capacity_${s}_${a}`, carried, '<=', arc.built.times(arc.capacity));
    });
  });
  model.minimize(sum(costs));
  return model.toProblem();
}

function distinctEnds(draws: Draws, nodes: number): Ends {
  const from = draws.whole(0, nodes - 1);
  return [from, (from + draws.whole(1, nodes - 1)) % nodes];
}

function ringAndChords(draws: Draws, nodes: number, count: number): Ends[] {
  const arcs = times(nodes, (node): Ends => [node, (node + 1) % nodes]);
  const taken = new Set(arcs.map(String));
  while (arcs.length < count) {
    const chord = distinctEnds(draws, nodes);
    if (taken.has(String(chord))) continue;
    taken.add(String(chord));
    arcs.push(chord);
  }
  return arcs;
}
