import type { LpLimits, Pacer, SparseRow } from '@benders-ts/core/backend';
import type { BlockSolver } from '../../subproblems/block-solver.js';
import type { GroupResult, RoundRequest } from '../../subproblems/evaluator.js';
import type { ScenarioGroup } from '../recourse/recourse.js';
import type { RecourseWorkspace } from './recourse-workspace.js';
import { withoutZeros } from './scenario-cursor.js';
import { ScenarioRelaxations } from './scenario-relaxations.js';

type ScenarioStatus = GroupResult['status'];

/** One request's pass over the scenarios. */
interface Pass {
  readonly request: RoundRequest;
  readonly pacer: Pacer;
  /** Whether the answers could become the run's, and are therefore checked. */
  readonly checks: boolean;
  limits: LpLimits;
}

/** Solves one scenario after another: its LP, then its integer program if that is asked for, then the check. */
export class ScenarioSolver {
  /** When `optimal`: the LP's value, a proven bound, and the cost of checked decisions or NaN. */
  relaxed = 0;
  bound = 0;
  cost = NaN;
  /** When `infeasible`. There are none if only the integer program is. */
  feasibilityCuts: readonly SparseRow[] = [];
  /** When `failed`. */
  reason: string | undefined;
  readonly hasIntegers: boolean;

  private readonly relaxations: ScenarioRelaxations;

  constructor(
    group: ScenarioGroup,
    private readonly workspace: RecourseWorkspace,
  ) {
    const { model, firstStageCols } = group.recourse;
    this.relaxations = new ScenarioRelaxations(group, workspace);
    this.hasIntegers = model.integer.includes(1, firstStageCols);
  }

  /** Holds the last scenario's optimality cut. */
  get block(): BlockSolver {
    return this.relaxations.block;
  }

  begin(request: RoundRequest, pacer: Pacer): Pass {
    const isWhole = this.workspace.check.moveTo(request.point);
    const checks = isWhole && !request.ray && (!this.hasIntegers || request.integerGap !== undefined);
    return { request, pacer, checks, limits: pacer.slice() };
  }

  /** Most scenarios take microseconds, so the answer is a promise only when it has to be. */
  solve(k: number, pass: Pass): ScenarioStatus | Promise<ScenarioStatus> {
    const status = this.relaxations.solve(k, pass.request, pass.limits);
    if (status === 'paused') return this.rest(pass).then(() => this.solve(k, pass));
    const { block } = this;
    this.reason = block.reason;
    this.feasibilityCuts = block.feasibilityCuts;
    if (status !== 'optimal') return status;
    this.relaxed = block.block.weight * block.value;
    this.bound = this.relaxed;
    this.cost = pass.checks && block.solution ? this.workspace.check.costOf(block.solution.x) : NaN;
    return pass.checks && this.hasIntegers && Number.isNaN(this.cost) ? this.solveInteger(pass) : status;
  }

  async rest(pass: Pass): Promise<void> {
    await pass.pacer.rest();
    pass.limits = pass.pacer.slice();
  }

  dispose(): void {
    this.block.dispose();
  }

  private async solveInteger({ request, pacer }: Pass): Promise<ScenarioStatus> {
    const { model, probability, recourse } = this.workspace.cursor;
    const fixed = (bounds: Float64Array): Float64Array =>
      bounds.map((bound, j) => (j < recourse.firstStageCols ? request.point[j] : bound));
    const program = {
      cost: request.costless || probability === 0 ? new Float64Array(model.cost.length) : model.cost,
      colLower: fixed(model.colLower),
      colUpper: fixed(model.colUpper),
      rowLower: model.rowLower,
      rowUpper: model.rowUpper,
      matrix: withoutZeros(model.matrix),
      integer: model.integer,
    };
    const options = { absGap: request.integerGap, deadline: pacer.deadline, signal: pacer.signal };
    const { status, x, bound, reason } = await this.workspace.integer.optimize(program, options);
    this.reason = reason;
    this.feasibilityCuts = [];
    if (status !== 'optimal') return status === 'limit' ? 'stopped' : status;
    this.cost = x ? this.workspace.check.costOf(x.subarray(recourse.firstStageCols)) : NaN;
    this.bound = Math.max(this.relaxed, bound);
    return status;
  }
}
