import { grown, NO_FLOATS, NO_INTEGERS } from '../matrix/growth.js';
import { type Flow, IN_TREE } from './flow.js';

/** How many arcs outside the tree are kept for each node, on average, when there are many more. */
const NEAR_ARCS = 6;
/** Leaving arcs out pays only if this many times as many could move. */
const WORTH_SIFTING = 2.5;
const SAMPLE_SIZE = 255;

/**
 * The arcs that the ratio test looks at, listed at both their ends: node v has `arc[k]` for
 * `network.first[v] <= k < end[v]`. In a dense network, arcs far from entering are left out.
 */
export class ArcLists {
  /** The arcs that are not fixed, as `Flow.placeArcs` lists them. */
  movable = NO_INTEGERS;
  arc = NO_INTEGERS;
  end = NO_INTEGERS;
  /** The length of all lists together. */
  total = 0;
  /** Whether no arc that can move was left out. */
  complete = true;
  private sample = NO_FLOATS;

  reserve({ network }: Flow): void {
    this.movable = grown(this.movable, network.tail.length);
    this.arc = grown(this.arc, network.incident.length);
    this.end = grown(this.end, network.rows + 1);
  }

  /** Only an arc with two bounds is left out, since a flip mends its reduced cost if that changes sign. */
  fill(flow: Flow, count: number, sift: boolean): void {
    const { rows, first, tail, head } = flow.network;
    const { flowCost, potential, lower, upper } = flow;
    const { movable, arc: listed, end } = this;
    const share = (NEAR_ARCS * rows) / count;
    const far = sift && share * WORTH_SIFTING < 1 ? this.quantile(flow, count, share) : Infinity;
    for (let node = 0; node <= rows; node++) end[node] = first[node];
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const arc = movable[k];
      const from = tail[arc];
      const to = head[arc];
      if (far < Infinity && Math.abs(flowCost[arc] - potential[from] + potential[to]) > far) {
        if (upper[arc] - lower[arc] < Infinity && flow.move[arc] !== IN_TREE) continue;
      }
      listed[end[from]++] = arc;
      listed[end[to]++] = arc;
      kept++;
    }
    this.total = 2 * kept;
    this.complete = kept === count;
  }

  /** About the size of reduced cost that this share of the movable arcs lie below. */
  private quantile({ network, flowCost, potential }: Flow, count: number, share: number): number {
    this.sample = grown(this.sample, SAMPLE_SIZE);
    for (let k = 0; k < SAMPLE_SIZE; k++) {
      // Steps of the golden ratio fall in with no pattern of the arcs.
      const arc = this.movable[Math.floor(((k * 0.6180339887) % 1) * count)];
      this.sample[k] = Math.abs(flowCost[arc] - potential[network.tail[arc]] + potential[network.head[arc]]);
    }
    return this.sample.sort()[Math.ceil(share * SAMPLE_SIZE)];
  }
}
