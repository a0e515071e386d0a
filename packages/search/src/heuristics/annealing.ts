import { dot, FEASIBILITY_TOLERANCE, rowActivity } from '@benders-ts/core/backend';
import type { Model } from '../model.js';

/** A unit of violation costs this many times what a unit of the row's activity typically does. */
const PENALTY = 2.5;
/** The temperature follows the search, so that about this share of the moves tried go uphill and are taken. */
const UPHILL_SHARE = 0.01;
const COOLING = 0.999;
/** So many columns of a row are drawn in the hope of one that is chosen. */
const DRAWS = 16;

/**
 * Simulated annealing for assignment programs. When capacities must be filled exactly, thousands of nodes
 * share the root's bound, and nothing guides a tree to the point that meets it. A move changes one choice
 * at random, and lets another in a row that it enters answer as best it can. Rows may be broken on the way,
 * at a price. All other columns keep their values.
 */
export class Annealing {
  private readonly x: Float64Array;
  private readonly activity: Float64Array;
  /** Of a unit of violation in each row. It is 0 for the choices, which no move breaks. */
  private readonly price: Float64Array;
  /** For each column its choice or −1, and for each choice its column. */
  private readonly choiceOf: Int32Array;
  private readonly chosen: Int32Array;
  private cost: number;
  private temperature: number;

  constructor(
    private readonly model: Model,
    choices: readonly Int32Array[],
    start: Float64Array,
    private seed: number,
  ) {
    const { cost } = model.program;
    this.x = start.slice();
    this.activity = Float64Array.from(model.rows, (row) => rowActivity(row, start));
    this.cost = dot(cost, start);
    this.chosen = Int32Array.from(choices, (cols) => cols.find((j) => start[j] === 1) ?? cols[0]);
    this.choiceOf = new Int32Array(start.length).fill(-1);
    for (const [choice, cols] of choices.entries()) for (const j of cols) this.choiceOf[j] = choice;
    const isChoice = new Set(choices);
    const sumOver = (index: Int32Array, term: (k: number) => number): number =>
      index.reduce((sum, j, k) => sum + (this.choiceOf[j] < 0 ? 0 : Math.abs(term(k))), 0);
    this.price = Float64Array.from(model.rows, ({ index, value }) =>
      isChoice.has(index)
        ? 0
        : (PENALTY * (sumOver(index, (k) => cost[index[k]]) || 1)) / (sumOver(index, (k) => value[k]) || 1),
    );
    this.temperature =
      0.1 * (choices.reduce((sum, cols) => sum + Math.abs(cost[cols[0]]), 0) / choices.length || 1);
  }

  /** Tries this many moves among these options of each choice, or ends at a point that costs less than `goal`. */
  search(moves: number, goal: number, options: readonly Int32Array[]): Float64Array | undefined {
    for (let move = 0; move < moves; move++) {
      if (this.tryMove(options) && this.cost < goal && this.isFeasible()) return this.x.slice();
    }
    return undefined;
  }

  /** A whole number below `count`, by xorshift. */
  private draw(count: number): number {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    return (this.seed >>> 2) % count;
  }

  private tryMove(options: readonly Int32Array[]): boolean {
    const { chosen } = this;
    const first = this.draw(options.length);
    if (options[first].length === 0) return false;
    const firstOld = chosen[first];
    const entering = options[first][this.draw(options[first].length)];
    if (entering === firstOld) return false;
    let effect = this.change(firstOld, -1) + this.change(entering, 1);
    const secondOld = effect > 0 ? this.rivalOf(entering) : -1;
    let answer = secondOld;
    if (secondOld >= 0) {
      effect += this.change(secondOld, -1);
      answer = this.bestOf(options[this.choiceOf[secondOld]], secondOld);
      effect += this.change(answer, 1);
    }
    const isTaken = effect <= 0 || this.draw(2 ** 20) < 2 ** 20 * Math.exp(-effect / this.temperature);
    this.temperature *= isTaken && effect > 0 ? COOLING : 1 + (1 - COOLING) * UPHILL_SHARE;
    if (isTaken) {
      chosen[first] = entering;
      if (secondOld >= 0) chosen[this.choiceOf[answer]] = answer;
      return true;
    }
    if (answer !== secondOld) {
      this.change(answer, -1);
      this.change(secondOld, 1);
    }
    this.change(entering, -1);
    this.change(firstOld, 1);
    return false;
  }

  /** Another chosen column in a broken row of this one, or −1. */
  private rivalOf(col: number): number {
    const { start, index } = this.model.program.matrix;
    for (let k = start[col]; k < start[col + 1]; k++) {
      if (this.violation(index[k], this.activity[index[k]]) === 0) continue;
      const cols = this.model.rows[index[k]].index;
      for (let draws = 0; draws < DRAWS; draws++) {
        const j = cols[this.draw(cols.length)];
        if (this.x[j] === 1 && j !== col && this.choiceOf[j] >= 0) return j;
      }
    }
    return -1;
  }

  private bestOf(cols: Int32Array, old: number): number {
    let best = old;
    let least = this.effectOf(old, 1);
    for (let k = 0; k < cols.length; k++) {
      const effect = this.effectOf(cols[k], 1);
      if (effect >= least) continue;
      least = effect;
      best = cols[k];
    }
    return best;
  }

  private violation(row: number, activity: number): number {
    const { rowLower, rowUpper } = this.model.program;
    return activity > rowUpper[row]
      ? activity - rowUpper[row]
      : activity < rowLower[row]
        ? rowLower[row] - activity
        : 0;
  }

  /** What this step of one column would do to the cost plus the priced violations. */
  private effectOf(col: number, step: number): number {
    const { activity, price } = this;
    const { cost, matrix } = this.model.program;
    const { start, index, value } = matrix;
    let effect = step * cost[col];
    for (let k = start[col]; k < start[col + 1]; k++) {
      const i = index[k];
      if (price[i] === 0) continue;
      effect +=
        price[i] * (this.violation(i, activity[i] + step * value[k]) - this.violation(i, activity[i]));
    }
    return effect;
  }

  /** Takes the step, and returns its effect. */
  private change(col: number, step: number): number {
    const effect = this.effectOf(col, step);
    const { cost, matrix } = this.model.program;
    const { start, index, value } = matrix;
    for (let k = start[col]; k < start[col + 1]; k++) this.activity[index[k]] += step * value[k];
    this.x[col] += step;
    this.cost += step * cost[col];
    return effect;
  }

  private isFeasible(): boolean {
    const { activity } = this;
    for (let i = 0; i < activity.length; i++)
      if (this.violation(i, activity[i]) > FEASIBILITY_TOLERANCE) return false;
    return true;
  }
}
