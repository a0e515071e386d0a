import type { Claim, HostedSolver, IntegerProgram, SolveSettings } from '@benders-ts/core/backend';
import type { SolverAPI } from 'javascript-lp-solver';

type Model = InstanceType<SolverAPI['Model']>;

/** The solver, for programs whose columns are ≥ 0. This function travels to worker threads as text, so it is self-contained. */
export async function loadSolver(library: SolverAPI): Promise<HostedSolver> {
  /** The solver's zero, in pivots and in integrality alike. */
  const PRECISION = 1e-9;
  /** The simplex method needs a few pivots for each row and column. With this many it is going round in circles. */
  const PIVOTS_PER_LINE = 20;
  /** The tableau is dense, and copied for branching. This many cells take 200 MB. */
  const MAX_CELLS = 25e6;

  /** Ends a solve from within. */
  class Interruption {
    constructor(readonly claim: Claim) {}
  }

  /** The model, and for each row the constraints that stand for its lower and its upper bound. */
  function toModel(program: IntegerProgram) {
    const { start, index, value } = program.matrix;
    const model = new library.Model(PRECISION);
    // Its presolve is wrong on fixed columns, and it reports a cycle that it detects as "infeasible".
    model.usePresolve = false;
    model.checkForCycles = false;
    const sides = Array.from(program.rowLower, (lower, i) => ({
      lower: lower > -Infinity ? model.greaterThan(lower) : undefined,
      upper: program.rowUpper[i] < Infinity ? model.smallerThan(program.rowUpper[i]) : undefined,
    }));
    for (const [j, cost] of program.cost.entries()) {
      const variable = model.addVariable(cost, `c${j}`, program.integer[j] === 1);
      for (let k = start[j]; k < start[j + 1]; k++) {
        sides[index[k]].lower?.addTerm(value[k], variable);
        sides[index[k]].upper?.addTerm(value[k], variable);
      }
    }
    return { model, sides };
  }

  /** The values in the tableau, which unlike those that the solver returns are not rounded. */
  function currentPoint({ tableau, variables }: Model): Float64Array {
    return Float64Array.from(variables, ({ index }) => {
      const row = tableau.rowByVarIndex[index];
      return row === -1 ? 0 : tableau.matrix[row * tableau.width];
    });
  }

  /** A constraint's dual is the reduced cost of its slack, in the tableau's first row. */
  function slackCost({ tableau }: Model, constraint: { index: number } | undefined): number {
    const col = constraint ? tableau.colByVarIndex[constraint.index] : -1;
    return col === -1 ? 0 : tableau.matrix[col];
  }

  /** The solver looks at its clock only between nodes and can pivot for ever, so each pivot is watched. */
  function watchPivots({ tableau }: Model, seconds: number): void {
    const end = performance.now() + 1000 * seconds;
    const { pivot, simplex } = tableau;
    let pivotsLeft = 0;
    const checkClock = (): void => {
      if (performance.now() >= end) throw new Interruption({ status: 'limit' });
    };
    tableau.simplex = () => {
      checkClock();
      pivotsLeft = PIVOTS_PER_LINE * (tableau.width + tableau.height);
      return simplex.call(tableau);
    };
    tableau.pivot = (row, col) => {
      checkClock();
      if (pivotsLeft-- === 0)
        throw new Interruption({ status: 'unknown', reason: 'its simplex method cycles' });
      pivot.call(tableau, row, col);
    };
  }

  function solveLinear(program: IntegerProgram, { seconds }: SolveSettings): Claim {
    const { model, sides } = toModel(program);
    watchPivots(model, seconds);
    const { feasible, bounded } = model.solve();
    if (!feasible) return { status: 'infeasible' };
    const x = currentPoint(model);
    if (!bounded) return { status: 'unbounded', x };
    const rowDuals = Float64Array.from(
      sides,
      ({ lower, upper }) => slackCost(model, upper) - slackCost(model, lower),
    );
    return { status: 'optimal', x, rowDuals };
  }

  function solveInteger(
    program: IntegerProgram,
    settings: SolveSettings,
    report: (claim: Claim) => void,
  ): Claim {
    const { model } = toModel(program);
    const { tableau } = model;
    watchPivots(model, settings.seconds);
    // The tree asks this of each node that beats its best point. What it leaves in the tableau at the
    // end is just its last node if there was no such point.
    const { isIntegral } = tableau;
    let x: Float64Array | undefined;
    tableau.isIntegral = () => {
      if (!tableau.bounded)
        throw new Interruption({ status: 'unknown', reason: 'it found a node unbounded' });
      if (!isIntegral.call(tableau)) return false;
      x = currentPoint(model);
      if (settings.firstPoint) throw new Interruption({ status: 'optimal', x });
      report({ status: 'limit', x });
      return true;
    };
    model.solve();
    return { status: x ? 'optimal' : 'infeasible', x, nodes: tableau.branchAndCutIterations };
  }

  function solve(program: IntegerProgram, settings: SolveSettings, report: (claim: Claim) => void): Claim {
    const { rows, cols } = program.matrix;
    if (rows * cols > MAX_CELLS)
      return { status: 'refused', reason: 'the program is too large for its dense tableau' };
    try {
      return program.integer.includes(1)
        ? solveInteger(program, settings, report)
        : solveLinear(program, settings);
    } catch (thrown) {
      if (thrown instanceof Interruption) return thrown.claim;
      throw thrown;
    }
  }

  return { solve };
}
