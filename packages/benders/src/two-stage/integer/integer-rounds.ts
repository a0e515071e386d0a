import { dot, type IntegerProgram, rowActivity, type SparseRow } from '@benders-ts/core/backend';
import { EMPTY_CUT, liftedAt } from '../../cuts/binary-cuts.js';
import { isViolated } from '../../cuts/cut-set.js';
import type { Split } from '../../decompose/split.js';
import { Master } from '../../masters/master.js';
import type { Run } from '../../run/run.js';
import type { Evaluator } from '../../subproblems/evaluator.js';
import { type Round, Rounds, type Shortcut } from '../../subproblems/rounds.js';
import { spreadOrder } from '../../subproblems/waves.js';
import { OBJECTIVE_NOISE } from '../../tolerances.js';
import { descend } from './descent.js';

/** Between two looks at whether the point can still win, this many groups are solved. */
const GROUPS_AT_ONCE = 4;
/** The scenarios' own gaps add up to at most this share of the run's. */
const SHARE_OF_GAP = 0.4;

/** One group at one point. Checked decisions reach `value`. */
interface Settled {
  readonly value: number;
  /** How far its proven bound lies above the relaxation, and the cut that says so. */
  readonly rise: number;
  readonly cut: SparseRow;
}

/** What is known of one binary point. `settled` follows the order of the groups below. */
interface Visit {
  absGap: number;
  settled: Settled[];
  infeasible: boolean;
}

export interface IntegerRecourse {
  /** The master columns that the scenarios depend on. */
  readonly binaries: readonly number[];
  /** The sum of all scenarios' probabilities, over all parts. */
  readonly mass: number;
  /** A point to be settled at first sight. */
  readonly start?: Float64Array;
}

/**
 * The integer L-shaped method. A round solves the scenarios' relaxations, whose cuts are cheap and hold
 * everywhere. Only at a binary point that those no longer cut off are the scenarios solved as integer
 * programs, and only for as long as the point can still win. No relaxed value ever becomes an answer.
 */
export class IntegerRounds extends Rounds {
  private readonly own: IntegerProgram;
  /** The best value of the relaxations at a point that has been settled. */
  private lowestRelaxed = Infinity;
  /** The groups in the order that they are settled. Any run of it is shared evenly among threads. */
  private readonly order: Int32Array;
  private readonly visits = new Map<string, Visit>();

  constructor(
    split: Split,
    master: Master,
    evaluator: Evaluator,
    run: Run,
    private readonly recourse: IntegerRecourse,
  ) {
    super(split, master, evaluator, run);
    this.own = split.master;
    this.order = spreadOrder(master.groups);
    for (let k = 0; k < master.groups; k += GROUPS_AT_ONCE) this.order.subarray(k, k + GROUPS_AT_ONCE).sort();
    if (recourse.start) this.visit(master.snap(recourse.start, true));
  }

  override async evaluate(point: Float64Array, shortcut?: Shortcut): Promise<Round> {
    const { master, run } = this;
    const relaxed = await super.evaluate(point, shortcut);
    if (!Number.isFinite(relaxed.value) || !master.accepts(point)) return relaxed;
    const isNew = !this.visits.has(this.keyOf(point));
    const visit = this.visit(point);
    if (relaxed.value >= run.cutoff() || (isNew && this.cutsOff(relaxed.cuts, point))) {
      return { value: NaN, cuts: relaxed.cuts };
    }
    const nearby = await this.settleBetterPoint(point, relaxed.value);
    const round = await this.settle(point, visit, relaxed.value);
    const cuts = [...round.cuts, ...relaxed.cuts, ...nearby.cuts];
    return { value: round.value, cuts, solution: round.solution ?? nearby.solution };
  }

  /** Before the most promising point so far is settled, a better one near it is, which often rules it out. */
  private async settleBetterPoint(from: Float64Array, value: number): Promise<Omit<Round, 'value'>> {
    const { master, run } = this;
    if (value >= this.lowestRelaxed || run.costless || !run.uses('heuristics')) return { cuts: [] };
    const model = new Master(this.own, master.groups, false);
    const { cuts } = await super.evaluate(master.withoutEstimates(from));
    const landing = await descend(
      model,
      this.recourse.binaries,
      { point: from, value, cuts },
      (point, shortcut) => super.evaluate(point, shortcut),
    );
    this.lowestRelaxed = landing.value - OBJECTIVE_NOISE * Math.abs(landing.value);
    if (landing.point === from) return { cuts: landing.cuts };
    const round = await this.settle(landing.point, this.visit(landing.point), landing.value);
    return { cuts: [...round.cuts, ...landing.cuts], solution: round.solution };
  }

  protected override async record(): Promise<undefined> {
    return undefined;
  }

  private keyOf(point: Float64Array): string {
    return this.recourse.binaries.map((j) => point[j]).join();
  }

  private visit(point: Float64Array): Visit {
    const key = this.keyOf(point);
    const visit = this.visits.get(key) ?? { absGap: Infinity, settled: [], infeasible: false };
    this.visits.set(key, visit);
    return visit;
  }

  private cutsOff(cuts: readonly SparseRow[], point: Float64Array): boolean {
    const estimated = point.slice();
    if (estimated.includes(-Infinity)) this.master.lift(estimated);
    return cuts.some((cut) => isViolated(cut, estimated));
  }

  /** The gap for one scenario, if the point costs this much. */
  private gapAt(value: number): number {
    const { gap, absGap, offset } = this.run.gaps();
    return (SHARE_OF_GAP * Math.max(absGap, gap * Math.abs(value + offset))) / this.recourse.mass;
  }

  private async settle(point: Float64Array, visit: Visit, relaxedValue: number): Promise<Round> {
    const { master, run } = this;
    const { binaries } = this.recourse;
    visit.absGap = Math.min(visit.absGap, this.gapAt(relaxedValue));
    const proven = (): number => visit.settled.reduce((sum, { rise }) => sum + rise, relaxedValue);
    let failed = false;
    while (visit.settled.length < master.groups && !visit.infeasible && !failed && proven() < run.cutoff()) {
      failed = !(await this.settleNextGroups(point, visit));
    }
    if (visit.infeasible) {
      return { value: Infinity, cuts: [liftedAt(EMPTY_CUT, 1, point, binaries, master.colLower)] };
    }
    const cuts = visit.settled.filter(({ rise }) => rise > 0).map(({ cut }) => cut);
    if (visit.settled.length < master.groups) return { value: NaN, cuts };

    const exact = point.slice();
    for (const [k, group] of visit.settled.entries()) exact[master.cols + this.order[k]] = group.value;
    const value = dot(master.cost, exact);
    const improves = value < run.objective;
    if (improves) {
      this.incumbent = { x: exact, objective: value };
      run.record(point.slice(0, master.cols), value);
    }
    // The gap is relative to a value that was not known beforehand, and may have been too wide.
    if (proven() < run.cutoff() && this.gapAt(run.objective) < visit.absGap) {
      visit.absGap = this.gapAt(run.objective);
      visit.settled = [];
      const again = await this.settle(point, visit, relaxedValue);
      return { ...again, solution: again.solution ?? this.incumbent };
    }
    return { value, cuts, solution: improves ? this.incumbent : undefined };
  }

  /** False if a group could not be solved. */
  private async settleNextGroups(point: Float64Array, visit: Visit): Promise<boolean> {
    const { master } = this;
    const first = visit.settled.length;
    const groups = this.order.slice(first, first + GROUPS_AT_ONCE);
    const results = await this.ask(groups, master.withoutEstimates(point), { integerGap: visit.absGap });
    visit.infeasible = results.some(({ status }) => status === 'infeasible');
    const withoutThetas = point.slice().fill(0, master.cols);
    for (const { status, value, bound = -Infinity, cuts } of results) {
      if (status !== 'optimal') return false;
      const rise = Math.max(0, bound - (cuts[0].lower - rowActivity(cuts[0], withoutThetas)));
      const cut = liftedAt(cuts[0], rise, point, this.recourse.binaries, master.colLower);
      this.run.cuts += Number(rise > 0);
      visit.settled.push({ value, rise, cut: master.prepare(cut) });
    }
    return true;
  }
}
