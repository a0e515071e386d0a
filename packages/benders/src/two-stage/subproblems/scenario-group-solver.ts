import type { IntegerSolver, Pacer } from '@benders-ts/core/backend';
import { Affine, cleanSum } from '../../cuts/affine.js';
import type { GroupResult, RoundRequest } from '../../subproblems/evaluator.js';
import type { Workspace } from '../../subproblems/workspace.js';
import { CUT_VIOLATION } from '../../tolerances.js';
import type { ScenarioGroup } from '../recourse/recourse.js';
import { type IntegerAnswer, solveIntegerScenario } from './integer-scenario.js';
import { ScenarioCheck } from './scenario-check.js';
import type { ScenarioCursor } from './scenario-cursor.js';
import { ScenarioSolver } from './scenario-solver.js';

/** The clock is read once in this many scenarios, since reading it costs as much as a tiny one. */
const CLOCK_EVERY = 8;

/** Told of each scenario that has passed its check: its number, its cost, and the point of the model. */
export type ScenarioListener = (scenario: number, cost: number, point: Float64Array) => void;

/** Solves a group's scenarios in turn, and adds up their values and cuts, weighted by probability. */
export class ScenarioGroupSolver {
  private readonly solver: ScenarioSolver;
  private readonly check: ScenarioCheck;
  private readonly hasIntegers: boolean;
  /** The sums of the last complete pass. `checkedCost` is NaN unless every scenario passed its check. */
  private readonly cut: Affine;
  private value = 0;
  private bound = 0;
  private checkedCost = NaN;
  private answered: RoundRequest | undefined;
  /** A pass starts at the scenario that was last infeasible, which is the likeliest to be so again. */
  private firstTried = 0;

  constructor(
    private readonly group: ScenarioGroup,
    private readonly theta: number,
    private readonly cursor: ScenarioCursor,
    private readonly workspace: Workspace,
    private readonly integer: IntegerSolver,
  ) {
    const { firstStageCols, model, block } = group.recourse;
    this.solver = new ScenarioSolver(group, cursor, workspace);
    this.check = new ScenarioCheck(cursor.model, firstStageCols);
    this.hasIntegers = model.integer.includes(1, firstStageCols);
    this.cut = new Affine(block.linking.length);
  }

  async solve(request: RoundRequest, pacer: Pacer, listener?: ScenarioListener): Promise<GroupResult> {
    const ending = this.hasAnswered(request) ? undefined : await this.pass(request, pacer, listener);
    if (ending) return ending;
    const isFinal = request.detail || request.integerGap !== undefined;
    if (isFinal && Number.isNaN(this.checkedCost)) {
      return {
        status: 'failed',
        value: NaN,
        cuts: [],
        reason: 'its solution failed the check against the model',
      };
    }
    const violated = this.value - request.point[this.theta] > CUT_VIOLATION * Math.abs(this.value);
    const cuts = violated
      ? [this.workspace.writer.write(this.cut, this.cursor.block.linking, 1, this.theta)]
      : [];
    if (!isFinal) return { status: 'optimal', value: this.value, cuts };
    return { status: 'optimal', value: this.checkedCost, bound: this.bound, cuts };
  }

  dispose(): void {
    this.solver.block.dispose();
  }

  private hasAnswered({ point, ray, costless, integerGap, detail }: RoundRequest): boolean {
    const last = this.answered;
    if (!last || ray || last.ray || last.costless !== costless) return false;
    if (this.hasIntegers && integerGap !== undefined && integerGap !== last.integerGap) return false;
    if ((detail || integerGap !== undefined) && Number.isNaN(this.checkedCost)) return false;
    return this.cursor.block.linking.every((col) => point[col] === last.point[col]);
  }

  /** Fills in the sums, or returns the result of the scenario that ended the pass. */
  private async pass(
    request: RoundRequest,
    pacer: Pacer,
    listener: ScenarioListener | undefined,
  ): Promise<GroupResult | undefined> {
    const { solver, cursor, check, cut } = this;
    const { first, count } = this.group;
    const absGap = this.hasIntegers ? request.integerGap : undefined;
    const checks = check.moveTo(request.point) && !request.ray && (!this.hasIntegers || absGap !== undefined);
    this.answered = undefined;
    this.value = 0;
    this.bound = 0;
    this.checkedCost = checks ? 0 : NaN;
    cut.clear();
    let limits = pacer.slice();
    for (let done = 0; done < count; ) {
      const k = (this.firstTried + done) % count;
      const status = solver.solve(k, request, limits);
      if (status === 'optimal') {
        const { block } = solver;
        const { probability } = cursor;
        const relaxed = block.block.weight * block.value;
        let cost = checks && block.solution ? check.costOf(block.solution.x) : NaN;
        let bound = relaxed;
        if (absGap !== undefined && Number.isNaN(cost)) {
          const answer = await this.solveWhole(absGap, request, pacer);
          if (answer.status !== 'optimal') return { ...answer, value: NaN, cuts: [] };
          cost = answer.cost;
          bound = Math.max(bound, answer.bound);
        }
        this.add(probability, relaxed, bound, request.costless ? 0 * cost : cost);
        listener?.(first + k, cost, check.point);
        done++;
      } else if (status !== 'paused') {
        this.firstTried = k;
        const cuts = status === 'infeasible' ? solver.block.feasibilityCuts : [];
        return { status, value: NaN, cuts, reason: solver.block.reason };
      }
      if (status === 'paused' || (done % CLOCK_EVERY === 0 && pacer.due())) {
        await pacer.rest();
        if (pacer.stopReason()) return { status: 'stopped', value: NaN, cuts: [] };
        limits = pacer.slice();
      }
    }
    this.answered = { ...request, point: request.point.slice(0, this.group.recourse.firstStageCols) };
    return undefined;
  }

  private add(probability: number, relaxed: number, bound: number, cost: number): void {
    const { cut, block } = this.solver.block;
    const factor = probability * block.weight;
    const { slope } = this.cut;
    for (let k = 0; k < slope.length; k++) slope[k] = cleanSum(slope[k], factor * cut.slope[k]);
    this.cut.constant += factor * cut.constant;
    this.value += probability * relaxed;
    this.bound += probability * bound;
    this.checkedCost += probability * cost;
  }

  private solveWhole(
    absGap: number,
    request: RoundRequest,
    { deadline, signal }: Pacer,
  ): Promise<IntegerAnswer> {
    const { model, probability, recourse } = this.cursor;
    const costless = request.costless || probability === 0;
    const question = { absGap, costless, deadline, signal };
    return solveIntegerScenario(model, recourse.firstStageCols, this.check, this.integer, question);
  }
}
