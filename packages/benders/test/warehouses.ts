import { type DenseModel, toProblem } from '../../../test/support/models.js';
import { seeded } from '../../../test/support/random.js';

export interface Warehouses {
  seed: number;
  sites: number;
  clients: number;
  scenarios?: number;
  /** Total capacity over mean demand. Without it there are no capacity rows. */
  slack?: number;
  /** Whether each shipment has a row of its own that ties it to its site. */
  strong?: boolean;
}

/** A warehouse location model: a binary for each site, then the shipments of each scenario. */
export function warehouses({ seed, sites, clients, scenarios = 1, slack, strong = true }: Warehouses) {
  const random = seeded(seed);
  const width = sites + scenarios * sites * clients;
  const cols: DenseModel['cols'] = [];
  for (let i = 0; i < sites; i++) cols.push({ cost: random.int(20, 35) * clients, upper: 1, integer: true });
  const unitCost = Array.from({ length: sites * clients }, () => random.int(1, 40));
  const capacity = cols.map(() =>
    Math.round((((slack ?? 0) * 10 * clients) / sites) * (0.7 + 0.6 * random.next())),
  );
  const rows: DenseModel['rows'] = [];
  const addRow = (entries: number[][], bounds: { lower?: number; upper?: number }) => {
    const terms = new Array(width).fill(0);
    for (const [col, value] of entries) terms[col] = value;
    rows.push({ terms, ...bounds });
  };
  for (let s = 0; s < scenarios; s++) {
    const first = cols.length;
    const ship = (i: number, j: number) => first + i * clients + j;
    for (const cost of unitCost) cols.push({ cost: cost / scenarios });
    const demand = Array.from({ length: clients }, () => random.int(5, 15));
    demand.forEach((amount, j) => {
      addRow(
        capacity.map((_, i) => [ship(i, j), 1]),
        { lower: amount },
      );
      for (let i = 0; strong && i < sites; i++)
        addRow(
          [
            [ship(i, j), 1],
            [i, -amount],
          ],
          { upper: 0 },
        );
    });
    for (let i = 0; slack && i < sites; i++) {
      addRow([...demand.map((_, j) => [ship(i, j), 1]), [i, -capacity[i]]], { upper: 0 });
    }
  }
  return toProblem({ cols, rows });
}
