import { InputError } from '../errors.js';
import type { SparseMatrix } from '../problem.js';
import { fromRows, rowsOf, transpose } from '../sparse.js';
import type { Change, Outcome, TwoStageProblem } from '../two-stage/two-stage-problem.js';
import { type Operand, requireFinite, type Variable } from './expression.js';
import { FirstStage } from './model.js';
import { Stage, type StageData, type VariableOptions } from './stage.js';

/** The second stage under one scenario. Its constraints may hold first-stage variables. */
export class Scenario extends Stage {
  /** @internal */
  constructor(firstStage: Stage) {
    super(firstStage);
  }
}

interface SecondStage extends StageData {
  readonly cost: Float64Array;
  readonly byRows: SparseMatrix;
}

/** A scenario's changes count rows from the start of the second stage, since the first may still grow. */
function differences(base: SecondStage, other: SecondStage, firstStageCols: number): Change[] {
  const changes: Change[] = [];
  for (const target of ['cost', 'colLower', 'colUpper'] as const) {
    for (const [j, value] of other[target].entries()) {
      if (value !== base[target][j]) changes.push({ target, col: firstStageCols + j, value });
    }
  }
  for (const target of ['rowLower', 'rowUpper'] as const) {
    for (const [row, value] of other[target].entries()) {
      if (value !== base[target][row]) changes.push({ target, row, value });
    }
  }
  for (let row = 0; row < base.rowNames.length; row++) {
    const before = entriesOf(base.byRows, row);
    for (const [col, value] of entriesOf(other.byRows, row)) {
      if (before.get(col) !== value) changes.push({ target: 'matrix', row, col, value });
      before.delete(col);
    }
    for (const col of before.keys()) changes.push({ target: 'matrix', row, col, value: 0 });
  }
  return changes;
}

function entriesOf({ start, index, value }: SparseMatrix, row: number): Map<number, number> {
  const entries = new Map<number, number>();
  for (let k = start[row]; k < start[row + 1]; k++) entries.set(index[k], value[k]);
  return entries;
}

function requireSameShape(base: SecondStage, other: SecondStage, scenario: string): void {
  const fail = (difference: string): never => {
    throw new InputError(
      `scenario ${JSON.stringify(scenario)} ${difference}; every scenario needs the same variables and constraints, in the same order`,
    );
  };
  const shown = (name: string | undefined): string => JSON.stringify(name) ?? 'nothing';
  for (const names of ['colNames', 'rowNames'] as const) {
    for (let i = 0; i < Math.max(base[names].length, other[names].length); i++) {
      if (base[names][i] === other[names][i]) continue;
      fail(`has ${shown(other[names][i])} where the first scenario has ${shown(base[names][i])}`);
    }
  }
  const retyped = base.integer.findIndex((mark, j) => mark !== other.integer[j]);
  if (retyped >= 0) fail(`gives ${shown(base.colNames[retyped])} another type`);
}

/**
 * Builds a two-stage program. The model's own variables, constraints and objective are the first
 * stage. Each scenario is written out in full, and only its differences from the first are kept.
 */
export class TwoStageModel extends FirstStage {
  private base: SecondStage | undefined;
  private readonly outcomes = new Map<string, Outcome>();
  /** The expectation of what the scenarios' objectives say about first-stage variables and constants. */
  private readonly expectedCost = new Map<number, number>();
  private expectedOffset = 0;
  private variablesAreFixed = false;

  override addVariable(name: string, options?: VariableOptions): Variable {
    if (this.variablesAreFixed) {
      throw new InputError(
        `first-stage variable ${JSON.stringify(name)} comes after a scenario; add it earlier, or add it to the scenario`,
      );
    }
    return super.addVariable(name, options);
  }

  /**
   * `build` adds the scenario's variables and constraints, and returns its part of the objective,
   * which counts with the weight `probability`.
   */
  addScenario(name: string, probability: number, build: (scenario: Scenario) => Operand): void {
    const shown = JSON.stringify(name);
    if (this.outcomes.has(name)) throw new InputError(`duplicate scenario name ${shown}`);
    if (requireFinite(probability, `the probability of scenario ${shown}`) < 0) {
      throw new InputError(`scenario ${shown} has the negative probability ${probability}`);
    }
    this.variablesAreFixed = true;
    const scenario = new Scenario(this);
    const returned = build(scenario);
    if (returned === undefined)
      throw new InputError(`scenario ${shown} must return its part of the objective, or 0`);
    const objective = scenario.ownExpression(returned);
    const firstStageCols = this.data.colNames.length;
    const cost = new Float64Array(scenario.data.colNames.length);
    const stage = { ...scenario.data, cost, byRows: scenario.matrixByRows() };
    this.base ??= stage;
    requireSameShape(this.base, stage, name);
    const constant = objective.forEachTerm(({ index }, coefficient) => {
      if (index >= firstStageCols) cost[index - firstStageCols] += coefficient;
      else this.expectedCost.set(index, (this.expectedCost.get(index) ?? 0) + probability * coefficient);
    });
    this.expectedOffset += probability * constant;
    this.outcomes.set(name, { name, probability, changes: differences(this.base, stage, firstStageCols) });
  }

  /** A copy of the model as it stands, which later calls leave alone. */
  toProblem(): TwoStageProblem {
    const { base } = this;
    if (base === undefined) throw new InputError('a two-stage model needs at least one scenario');
    const first = this.stageProblem();
    const { rows: firstStageRows, cols: firstStageCols } = first.matrix;
    const joined = (field: 'cost' | 'colLower' | 'colUpper'): Float64Array =>
      new Float64Array([...first[field], ...base[field]]);
    const cost = joined('cost');
    for (const [col, expected] of this.expectedCost) cost[col] += expected;
    const secondRows = rowsOf({
      ...first,
      rowLower: new Float64Array(base.rowLower),
      rowUpper: new Float64Array(base.rowUpper),
      matrix: transpose(base.byRows),
    });
    const core = {
      ...first,
      ...fromRows([...rowsOf(first), ...secondRows], cost.length),
      offset: first.offset + this.expectedOffset,
      cost,
      colLower: joined('colLower'),
      colUpper: joined('colUpper'),
      integer: new Uint8Array([...first.integer, ...base.integer]),
      colNames: [...this.data.colNames, ...base.colNames],
      rowNames: [...this.data.rowNames, ...base.rowNames],
    };
    const outcomes = Array.from(this.outcomes.values(), (outcome) => ({
      ...outcome,
      changes: outcome.changes.map((change) =>
        'row' in change ? { ...change, row: firstStageRows + change.row } : change,
      ),
    }));
    return { core, firstStageCols, firstStageRows, factors: [outcomes] };
  }
}
