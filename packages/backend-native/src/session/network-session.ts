import {
  AT_UPPER,
  BASIC,
  DUAL_TOLERANCE,
  FEASIBILITY_TOLERANCE,
  type LinearProgram,
  type LpLimits,
  type LpResult,
  provesInfeasible,
} from '@benders-ts/core/backend';
import { grown, NO_FLOATS } from '../matrix/growth.js';
import { Flow, IN_TREE } from '../network/flow.js';
import type { Network } from '../network/network.js';
import { NetworkSimplex } from '../network/network-simplex.js';
import { Budget } from '../simplex/budget.js';
import { Spare } from '../simplex/spare.js';
import { DOWN, nonbasicEntry, UP } from '../simplex/state.js';
import { CLEAR_PASS, DUALITY_GAP, POTENTIAL_NOISE } from '../tolerances.js';
import { StructuredSession } from './structured-session.js';

/** This many rounds may leave arcs out. The next looks at all, so it is the last. */
const SIFTED_ROUNDS = 4;

const spare = new Spare(() => ({ simplex: new NetworkSimplex(), budget: new Budget() }));
/** What flows out of each node less what flows in, summed from the answer itself. */
let imbalance = NO_FLOATS;

/** A program that is a network once scaled, such as a transportation problem. It needs no factors. */
export class NetworkSession extends StructuredSession {
  private readonly flow: Flow;
  private readonly x: Float64Array;
  private readonly reducedCosts: Float64Array;
  private readonly rowDuals: Float64Array;
  /** How far a reduced cost for each unit of flow may have the wrong sign. */
  private tolerance = 0.5;
  private objective = 0.5;
  private round = 0;
  private work: ReturnType<typeof spare.take> | undefined;

  constructor(program: LinearProgram, network: Network) {
    super(program);
    this.flow = new Flow(network, this.lower, this.upper);
    this.x = this.flow.value.subarray(0, network.cols);
    this.reducedCosts = new Float64Array(network.cols);
    this.rowDuals = new Float64Array(network.rows);
    imbalance = grown(imbalance, network.rows + 1);
    this.setCosts(program.cost);
    this.setBasis(undefined);
  }

  override setCosts(cost: Float64Array): void {
    super.setCosts(cost);
    const { flowCost, network } = this.flow;
    let largest = 0;
    for (let j = 0; j < cost.length; j++) {
      flowCost[j] = cost[j] / network.unit[j];
      largest = Math.max(largest, Math.abs(flowCost[j]));
    }
    this.tolerance = POTENTIAL_NOISE * largest;
  }

  getBasis(into?: Uint8Array): Uint8Array {
    const { move, lower, upper } = this.flow;
    const basis = into?.length === move.length ? into : new Uint8Array(move.length);
    for (let j = 0; j < move.length; j++) {
      basis[j] = move[j] === IN_TREE ? BASIC : nonbasicEntry(move[j], lower[j], upper[j]);
    }
    return basis;
  }

  /** Without a basis, the rows' activities are the tree. */
  setBasis(basis: Uint8Array | undefined): void {
    const { move } = this.flow;
    if (!basis) move.fill(UP);
    else for (let j = 0; j < move.length; j++) move[j] = basis[j] === AT_UPPER ? DOWN : UP;
    this.flow.plant(basis, BASIC);
    this.resuming = false;
  }

  protected solveByStructure(limits: LpLimits | undefined): LpResult | undefined {
    this.work ??= spare.take();
    const { simplex, budget } = this.work;
    if (!this.resuming) this.round = 0;
    budget.begin(limits, this.resuming, this.rowDuals.length, this.flow.move.length);
    const result = this.solveInRounds(simplex, budget);
    if (result?.status !== 'limit' || result.reason !== 'paused') this.work = spare.giveBack(this.work);
    return result;
  }

  private solveInRounds(simplex: NetworkSimplex, budget: Budget): LpResult | undefined {
    const { flow } = this;
    const expired = budget.expired();
    if (expired) return { status: 'limit', reason: expired, iterations: budget.pivots };
    for (let begun = this.resuming; this.round <= SIFTED_ROUNDS; this.round++, begun = false) {
      if (!begun && !this.beginRound(simplex)) return undefined;
      const before = begun ? -1 : budget.pivots;
      let top = flow.steepest();
      for (; top >= 0; top = flow.steepest()) {
        const reason = budget.stopReason();
        if (reason === 'cycling') return undefined;
        if (reason) return { status: 'limit', reason, iterations: budget.pivots };
        if (!simplex.pivot(flow, top)) break;
        budget.pivots++;
      }
      const { x, rowDuals, reducedCosts } = this;
      const iterations = budget.pivots;
      if (top >= 0 && this.readCut(simplex, top))
        return { status: 'infeasible', farkas: rowDuals, iterations };
      if (top < 0 && this.readOptimum()) {
        return { status: 'optimal', objective: this.objective, x, rowDuals, reducedCosts, iterations };
      }
      if (iterations === before) return undefined;
    }
    return undefined;
  }

  private beginRound(simplex: NetworkSimplex): boolean {
    const sift = this.round < SIFTED_ROUNDS;
    if (simplex.begin(this.flow, this.tolerance, sift)) return true;
    this.setBasis(undefined);
    return simplex.begin(this.flow, this.tolerance, sift);
  }

  /** Weighs the rows of the subtree that could not be served, and says whether that proves it. */
  private readCut({ nodes, outflow }: NetworkSimplex, top: number): boolean {
    const { network, tree } = this.flow;
    const farkas = this.rowDuals.fill(0);
    for (let k = 0; k < tree.size[top]; k++) farkas[nodes[k]] = outflow * network.factor[nodes[k]];
    return provesInfeasible(this.program, farkas);
  }

  /** Reads the duals, and says whether the flow balances and they prove it optimal. */
  private readOptimum(): boolean {
    const { flow, rowDuals } = this;
    const { rows, cols, factor, tail, unit } = flow.network;
    const { potential, value, move } = flow;
    flow.computePotentials();
    imbalance.fill(0, 0, rows + 1);
    let gap = this.readColumns();
    for (let i = 0; i < rows; i++) {
      const arc = cols + i;
      const residual = imbalance[i] / unit[arc] + (tail[arc] === i ? value[arc] : -value[arc]);
      if (!(Math.abs(residual) <= CLEAR_PASS * FEASIBILITY_TOLERANCE)) return false;
      rowDuals[i] = potential[i] * factor[i] + 0;
      if (rowDuals[i] * move[arc] < 0) gap += this.loss(arc, rowDuals[i]);
    }
    return gap <= DUALITY_GAP * Math.max(1, Math.abs(this.objective));
  }

  /** Writes the reduced costs, the objective and the imbalances, and returns the columns' duality gap. */
  private readColumns(): number {
    const { reducedCosts } = this;
    const { cols, tail, head, unit } = this.flow.network;
    const { potential, value, move, flowCost } = this.flow;
    const sums = imbalance;
    let objective = 0;
    let gap = 0;
    for (let j = 0; j < cols; j++) {
      const d = move[j] === IN_TREE ? 0 : (flowCost[j] - potential[tail[j]] + potential[head[j]]) * unit[j];
      reducedCosts[j] = d;
      if (d * move[j] < 0) gap += this.loss(j, d);
      if (value[j] === 0) continue;
      objective += this.program.cost[j] * value[j];
      sums[tail[j]] += value[j] * unit[j];
      sums[head[j]] -= value[j] * unit[j];
    }
    this.objective = objective;
    return gap;
  }

  /** What a reduced cost of the wrong sign takes off the bound that the duals prove. */
  private loss(arc: number, reducedCost: number): number {
    const range = this.upper[arc] - this.lower[arc];
    const size = Math.abs(reducedCost);
    return range === Infinity && size <= CLEAR_PASS * DUAL_TOLERANCE ? 0 : size * range;
  }
}
