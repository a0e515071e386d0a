import { isImprovingRay, type LpLimits, type LpOptimal, type SparseRow } from '@benders-ts/core/backend';
import { Affine } from '../cuts/affine.js';
import { NO_THETA } from '../cuts/cut-writer.js';
import { IdleRows } from '../cuts/idle-rows.js';
import { crossingCut, lagrangianCut, usableWeights } from '../cuts/lagrangian-cut.js';
import type { Block } from '../decompose/block.js';
import { FARKAS_MARGIN, TIGHTNESS_TOLERANCE } from '../tolerances.js';
import type { GroupResult, RoundRequest } from './evaluator.js';
import { type BlockSession, RowlessSession } from './rowless-session.js';
import type { Scratch, Workspace } from './workspace.js';

/** `paused` means that the solve gave way, and goes on when it is asked for again. */
export type BlockStatus = GroupResult['status'] | 'paused';

/** Solves one block again and again, keeping its LP session, and turns each answer into a checked cut. */
export class BlockSolver {
  /** When `optimal`: the optimum and the cut θ ≥ cut(x), both before the block's weight. */
  value = NaN;
  readonly cut: Affine;
  solution: LpOptimal | undefined;
  /** When `infeasible`. */
  feasibilityCuts: SparseRow[] = [];
  /** When `failed`. */
  reason = '';

  /** For the solver's hint of that name. */
  basisBytes: number | undefined;

  private session: BlockSession | undefined;
  private readonly scratch: Scratch;
  private readonly idleRows: IdleRows | undefined;
  private cost: Float64Array;
  /** The point of the last solve, on the linking columns. */
  private readonly x: Float64Array;
  private ray = false;
  private status: BlockStatus | undefined;

  constructor(
    readonly block: Block,
    private readonly workspace: Workspace,
    /** A block that is solved just before. If it has the same shape, its basis is this one's first. */
    private neighbour?: BlockSolver,
  ) {
    this.scratch = workspace.scratchFor(block);
    this.idleRows = workspace.repriceIdleRows ? IdleRows.of(block) : undefined;
    this.cost = block.program.cost;
    this.x = new Float64Array(block.linking.length);
    this.cut = new Affine(block.linking.length);
  }

  solve(request: RoundRequest, limits: LpLimits): BlockStatus {
    this.moveTo(request);
    if (this.status === 'optimal') return this.status;
    this.status = this.attempt(limits, true);
    if (this.status === 'failed') {
      this.dispose();
      this.status = this.attempt(limits, false);
    }
    return this.status;
  }

  /** Forgets the last answer, because the block's numbers were rewritten in place. Its matrix must stay. */
  reload(newCosts: boolean, basis?: Uint8Array): void {
    this.status = undefined;
    this.idleRows?.reload();
    if (newCosts) this.session?.setCosts(this.cost);
    if (!basis) return;
    this.session ??= this.open();
    this.session.setBasis?.(basis);
  }

  /** The basis of the last solve, if the solver shows it. */
  basis(into?: Uint8Array): Uint8Array | undefined {
    return this.session?.getBasis?.(into);
  }

  dispose(): void {
    this.session?.dispose();
    this.session = undefined;
  }

  /** Forgets the last answer, unless nothing that the block depends on has moved. */
  private moveTo({ point, core, ray = false, costless = false }: RoundRequest): void {
    const { linking, program } = this.block;
    const { x } = this;
    const localCore = this.scratch.core;
    let moved = ray !== this.ray;
    this.ray = ray;
    for (let k = 0; k < linking.length; k++) {
      if (x[k] !== point[linking[k]]) moved = true;
      x[k] = point[linking[k]];
      localCore[k] = core[linking[k]];
    }
    if (costless === (this.cost === program.cost)) {
      this.cost = costless ? new Float64Array(program.cost.length) : program.cost;
      this.session?.setCosts(this.cost);
      moved = true;
    }
    if (moved) this.status = undefined;
  }

  private attempt(limits: LpLimits, mustBeTight: boolean): BlockStatus {
    const { block } = this;
    const { placement, core } = this.scratch;
    placement.place(block, this.x, core, this.ray);
    if (placement.crossed.length > 0) return this.cutOffCrossings();
    this.session ??= this.open();
    if (this.status !== 'paused') {
      this.session.setColBounds(placement.colLower, placement.colUpper);
      this.session.setRowBounds(placement.rowLower, placement.rowUpper);
    }
    const result = this.session.solve(limits);
    switch (result.status) {
      case 'optimal':
        return this.readOptimum(result, mustBeTight);
      case 'infeasible':
        return this.readFarkasRay(result.farkas);
      case 'unbounded':
        return isImprovingRay({ ...block.program, ...placement, cost: this.cost }, result.ray)
          ? 'unbounded'
          : this.fail('its ray does not prove it unbounded');
      case 'limit':
        if (result.reason === 'paused') return 'paused';
        return result.reason === 'time' || result.reason === 'aborted' ? 'stopped' : this.fail(result.reason);
      default:
        return this.fail(result.reason);
    }
  }

  private open(): BlockSession {
    const program = { ...this.block.program, cost: this.cost };
    if (program.matrix.rows === 0) return new RowlessSession(program);
    const session = this.workspace.lp.open(program, { fixedRows: true, basisBytes: this.basisBytes });
    const basis = this.neighbour?.scratch === this.scratch && this.neighbour.session?.getBasis?.();
    if (basis) session.setBasis?.(basis);
    this.neighbour = undefined;
    return session;
  }

  private buildCut(cost: Float64Array | undefined, solverWeights: Float64Array): boolean {
    const { placement, weights, core } = this.scratch;
    usableWeights(this.block, solverWeights, weights);
    if (!this.ray) this.idleRows?.reprice(placement, core, cost, weights);
    return lagrangianCut(this.block, placement, cost, weights, this.cut);
  }

  /** A cut that falls short of the optimum is still valid, so it is kept if a fresh solve does no better. */
  private readOptimum(result: LpOptimal, mustBeTight: boolean): BlockStatus {
    if (!this.buildCut(this.cost, result.rowDuals)) return this.fail('its duals are not feasible');
    const proven = this.cut.at(this.x, this.ray);
    const shortfall = Math.abs(result.objective - proven);
    if (Number.isNaN(shortfall)) return this.fail('its optimum is not a number');
    if (mustBeTight && shortfall > TIGHTNESS_TOLERANCE * Math.max(1, Math.abs(proven))) {
      return this.fail('its duals do not prove its optimum');
    }
    this.value = Math.max(result.objective, proven);
    this.solution = result;
    return 'optimal';
  }

  private readFarkasRay(farkas: Float64Array): BlockStatus {
    const { cut, x, ray } = this;
    if (!this.buildCut(undefined, farkas) || !(cut.at(x, ray) > FARKAS_MARGIN * cut.sizeAt(x, ray))) {
      return this.fail('its Farkas ray does not prove it infeasible');
    }
    this.feasibilityCuts = [this.workspace.writer.write(cut, this.block.linking, 1, NO_THETA)];
    return 'infeasible';
  }

  private cutOffCrossings(): BlockStatus {
    const { placement } = this.scratch;
    this.feasibilityCuts = placement.crossed.map((col) => {
      crossingCut(this.block, placement, col, this.cut);
      return this.workspace.writer.write(this.cut, this.block.linking, 1, NO_THETA);
    });
    return 'infeasible';
  }

  private fail(reason: string): BlockStatus {
    this.reason = reason;
    this.status = 'failed';
    return 'failed';
  }
}
