import type { Pacer } from '@benders-ts/core/backend';
import { Affine, cleanSum } from '../../cuts/affine.js';
import type { GroupResult, RoundRequest } from '../../subproblems/evaluator.js';
import { CUT_VIOLATION } from '../../tolerances.js';
import type { ScenarioGroup } from '../recourse/recourse.js';
import type { RecourseWorkspace } from './recourse-workspace.js';
import { ScenarioSolver } from './scenario-solver.js';

/** The clock is read once in this many scenarios, since reading it costs as much as a tiny one. */
const CLOCK_EVERY = 8;

const FAILED_CHECK: GroupResult = {
  status: 'failed',
  value: NaN,
  cuts: [],
  reason: "a scenario's solution failed the check against the model",
};

/** Solves a group's scenarios in turn, and adds up their values and cuts, weighted by probability. */
export class ScenarioGroupSolver {
  private readonly solver: ScenarioSolver;
  /** The last request that every scenario met, and their sums. `cost` is NaN unless all were checked. */
  private answered: RoundRequest | undefined;
  private readonly cut: Affine;
  private relaxed = 0;
  private bound = 0;
  private cost = NaN;
  /** A pass starts at the scenario that was last infeasible, which is the likeliest to be so again. */
  private firstTried = 0;

  constructor(
    private readonly group: ScenarioGroup,
    private readonly theta: number,
    private readonly workspace: RecourseWorkspace,
  ) {
    this.solver = new ScenarioSolver(group, workspace);
    this.cut = new Affine(group.recourse.block.linking.length);
  }

  async solve(request: RoundRequest, pacer: Pacer): Promise<GroupResult> {
    const isFinal = request.detail === true || request.integerGap !== undefined;
    const ending = this.hasAnswered(request, isFinal) ? undefined : await this.pass(request, pacer);
    if (ending) return ending;
    if (isFinal && Number.isNaN(this.cost)) return FAILED_CHECK;
    const { relaxed, bound, theta } = this;
    const violated = relaxed - request.point[theta] > CUT_VIOLATION * Math.abs(relaxed);
    const cuts = violated
      ? [this.workspace.blocks.writer.write(this.cut, this.group.recourse.block.linking, 1, theta)]
      : [];
    if (!isFinal) return { status: 'optimal', value: relaxed, cuts };
    return { status: 'optimal', value: request.costless ? 0 : this.cost, bound, cuts };
  }

  dispose(): void {
    this.solver.dispose();
  }

  private hasAnswered(request: RoundRequest, isFinal: boolean): boolean {
    const last = this.answered;
    if (!last || !this.workspace.cursor.isSameQuestion(last, request)) return false;
    if (!isFinal) return true;
    return !Number.isNaN(this.cost) && (!this.solver.hasIntegers || request.integerGap === last.integerGap);
  }

  /** Fills in the sums, or returns the result of the scenario that ended the pass. */
  private async pass(request: RoundRequest, pacer: Pacer): Promise<GroupResult | undefined> {
    const { solver } = this;
    const { count, recourse } = this.group;
    this.answered = undefined;
    this.relaxed = 0;
    this.bound = 0;
    this.cost = 0;
    this.cut.clear();
    const pass = solver.begin(request, pacer);
    for (let done = 1; done <= count; done++) {
      const k = (this.firstTried + done - 1) % count;
      const answer = solver.solve(k, pass);
      const status = typeof answer === 'string' ? answer : await answer;
      if (status !== 'optimal') {
        this.firstTried = k;
        return {
          status,
          value: NaN,
          cuts: status === 'infeasible' ? solver.feasibilityCuts : [],
          reason: solver.reason,
        };
      }
      this.addScenario();
      if (done % CLOCK_EVERY > 0 || !pacer.due()) continue;
      await solver.rest(pass);
      if (pacer.stopReason()) return { status: 'stopped', value: NaN, cuts: [] };
    }
    this.answered = { ...request, point: request.point.slice(0, recourse.firstStageCols) };
    return undefined;
  }

  private addScenario(): void {
    const { solver } = this;
    const { probability } = this.workspace.cursor;
    const { cut, block } = solver.block;
    const factor = probability * block.weight;
    const { slope } = this.cut;
    for (let k = 0; k < slope.length; k++) slope[k] = cleanSum(slope[k], factor * cut.slope[k]);
    this.cut.constant += factor * cut.constant;
    this.relaxed += probability * solver.relaxed;
    this.bound += probability * solver.bound;
    this.cost += probability * solver.cost;
  }
}
