import { isImprovingRay, type LpLimits, type LpResult } from '@benders-ts/core/backend';
import { CAREFUL_PIVOT_THRESHOLD, DROP_TOLERANCE, ROUNDING_NOISE } from '../tolerances.js';
import { Answer, isCertified } from './answer.js';
import {
  computeReducedCosts,
  computeValues,
  isDualFeasible,
  isPrimalFeasible,
  placeNonbasics,
  refactorize,
} from './basic-solution.js';
import { Budget, type StopReason } from './budget.js';
import { DualSimplex } from './dual-simplex.js';
import { shiftInfeasibleCosts } from './perturbation.js';
import { PivotRow } from './pivot-row.js';
import { PrimalSimplex } from './primal-simplex.js';
import { provenBound, writeProof } from './proofs.js';
import { Spare } from './spare.js';
import type { SimplexState } from './state.js';

type Stage = 'start' | 'dual-phase-one' | 'dual' | 'primal';

/** A solve that passes through more stages than this is going round in circles. */
const MOST_STAGES = 60;
/** After this many answers that failed their check, the solve starts again from the logicals. */
const RESTART_AFTER = 3;
const MOST_SETBACKS = 7;
const TIGHTENING = 30;
/** A free variable's box in phase one. It is wide so that they become basic, and then stay so. */
const FREE_BOX = 1000;

class Workspace {
  readonly budget = new Budget();
  private readonly pivotRow = new PivotRow();
  readonly dual = new DualSimplex(this.pivotRow);
  readonly primal = new PrimalSimplex(this.pivotRow);
}

const spare = new Spare(() => new Workspace());

/**
 * Takes a basis to a checked answer.
 *
 * The dual simplex does the work. It needs reduced costs of the right signs, which flipping bounds
 * gives, or else phase one, or else shifted costs. The primal simplex then mends what shifts and
 * perturbation have changed, and finds the ray of an unbounded program. An answer that fails its
 * check is worked on with fresh factors and tighter tolerances, and is never returned as it is.
 */
export class Driver {
  readonly answer: Answer;
  private stage: Stage = 'start';
  private stages = 0;
  private setbacks = 0;
  private paused = false;
  private work: Workspace;
  private hasPoint = false;

  constructor(private readonly state: SimplexState) {
    this.answer = new Answer(state.matrix.cols);
    this.work = spare.take();
    spare.giveBack(this.work);
  }

  solve(limits: LpLimits | undefined): LpResult {
    const { state } = this;
    if (!this.paused) {
      this.work = spare.take();
      state.tolerance = state.matrix.tolerance;
    }
    const { budget } = this.work;
    budget.begin(limits, this.paused, state.size, state.matrix.entries);
    let result: LpResult | undefined;
    const expired = budget.expired();
    if (expired) result = this.stop(expired);
    while (!result) result = ++this.stages > MOST_STAGES ? this.fail() : this.advance();
    this.paused = result.status === 'limit' && result.reason === 'paused';
    if (this.paused) this.stages--;
    else {
      spare.giveBack(this.work);
      this.abandon();
    }
    return result;
  }

  /** Ends the solve under way, if any. Only its basis is kept. */
  abandon(): void {
    this.state.restoreBounds();
    this.state.restoreCosts();
    this.stage = 'start';
    this.stages = 0;
    this.setbacks = 0;
    this.paused = false;
    this.hasPoint = false;
  }

  private advance(): LpResult | undefined {
    switch (this.stage) {
      case 'start':
        return this.start();
      case 'dual-phase-one':
        return this.dualPhaseOne();
      case 'dual':
        return this.dual();
      case 'primal':
        return this.primal();
    }
  }

  private start(): undefined {
    const { state } = this;
    if (state.factor.worn) refactorize(state);
    computeReducedCosts(state);
    const unserved = placeNonbasics(state, state.dualTolerance);
    computeValues(state);
    if (unserved === 0) this.beginDual('dual');
    else if (isPrimalFeasible(state)) this.beginPrimal();
    else this.beginDualPhaseOne();
  }

  /**
   * With every finite bound at 0 and every missing one at ±1, the objective is minus the sum of the
   * dual infeasibilities, and every basis can be made dual feasible by flips.
   */
  private beginDualPhaseOne(): void {
    const { state } = this;
    state.saveBounds();
    const { lower, upper } = state;
    for (let j = 0; j < state.size; j++) {
      const width = lower[j] === -Infinity && upper[j] === Infinity ? FREE_BOX : 1;
      lower[j] = lower[j] === -Infinity ? -width : 0;
      upper[j] = upper[j] === Infinity ? width : 0;
    }
    placeNonbasics(state, state.dualTolerance);
    computeValues(state);
    this.beginDual('dual-phase-one');
  }

  private dualPhaseOne(): LpResult | undefined {
    const { state } = this;
    const outcome = this.work.dual.run(state, this.work.budget, Infinity);
    if (outcome !== 'optimal' && outcome !== 'infeasible' && outcome !== 'cutoff') return this.stop(outcome);
    state.restoreBounds();
    computeReducedCosts(state);
    if (placeNonbasics(state, state.dualTolerance) > 0) shiftInfeasibleCosts(state);
    computeValues(state);
    return this.beginDual('dual');
  }

  private dual(): LpResult | undefined {
    const { state, answer } = this;
    const { dual, budget } = this.work;
    const outcome = dual.run(state, budget, budget.cutoff);
    const iterations = budget.pivots;
    if (outcome === 'infeasible') return { status: outcome, farkas: this.proof(), iterations };
    if (outcome === 'cutoff') return { status: 'limit', reason: outcome, rowDuals: this.proof(), iterations };
    if (outcome !== 'optimal') return this.stop(outcome);
    const shifted = state.costsShifted;
    state.restoreCosts();
    computeReducedCosts(state);
    if (shifted && !isDualFeasible(state)) return this.beginPrimal();
    const feasible = answer.readPoint(state);
    const proven = answer.readDuals(state);
    if (!proven && !isDualFeasible(state)) return this.beginPrimal();
    if (
      !(feasible && proven) &&
      !((feasible || this.setbacks > 0) && isCertified(state.originalProgram(), answer))
    ) {
      return this.recover(!feasible, !proven);
    }
    const { objective, x, rowDuals, reducedCosts } = answer;
    return { status: 'optimal', objective, x, rowDuals, reducedCosts, iterations };
  }

  private beginDual(stage: Stage): undefined {
    this.work.dual.begin(this.state);
    this.stage = stage;
  }

  private beginPrimal(): undefined {
    this.work.primal.begin(this.state);
    this.hasPoint ||= this.answer.readPoint(this.state);
    this.stage = 'primal';
  }

  private primal(): LpResult | undefined {
    const { state } = this;
    const { primal, budget } = this.work;
    const outcome = primal.run(state, budget);
    if (outcome !== 'optimal' && outcome !== 'unbounded') return this.stop(outcome);
    state.restoreBounds();
    this.stage = 'start';
    if (outcome === 'optimal') return undefined;
    const ray = primal.endlessEdge(state);
    if (!this.hasPoint || !isImprovingRay(state.originalProgram(), ray))
      return this.recover(!this.hasPoint, false);
    return { status: outcome, ray, iterations: budget.pivots };
  }

  /** Prepares another attempt after an answer that failed its check. */
  private recover(tightenValues: boolean, tightenDuals: boolean): LpResult | undefined {
    const { state } = this;
    if (++this.setbacks > MOST_SETBACKS) return this.fail();
    if (this.setbacks > 1) state.factor.threshold = CAREFUL_PIVOT_THRESHOLD;
    if (tightenValues && this.setbacks > 1) {
      state.tolerance = state.tolerance.map((tolerance) => Math.max(tolerance / TIGHTENING, DROP_TOLERANCE));
    }
    if (tightenDuals) {
      state.dualTolerance = Math.max(state.dualTolerance / TIGHTENING, ROUNDING_NOISE * state.typicalCost);
    }
    if (this.setbacks === RESTART_AFTER + 1) {
      state.factor.position.fill(0).fill(-1, 0, state.matrix.cols);
      state.weight.fill(1);
    }
    state.factor.valid = false;
    this.stage = 'start';
    return undefined;
  }

  private proof(): Float64Array {
    return writeProof(this.state, this.answer.rowWeights(this.state.matrix.rows));
  }

  private stop(reason: StopReason): LpResult {
    if (reason === 'cycling') return this.fail();
    const iterations = this.work.budget.pivots;
    if (reason !== 'iterations') return { status: 'limit', reason, iterations };
    this.state.restoreBounds();
    provenBound(this.state);
    return { status: 'limit', reason, rowDuals: this.proof(), iterations };
  }

  private fail(): LpResult {
    const reason = 'the simplex found no answer that passes its check: the program is too ill-conditioned';
    return { status: 'failed', reason, iterations: this.work.budget.pivots };
  }
}
