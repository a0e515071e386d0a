import type { Problem } from '../problem.js';
import { transpose } from '../sparse.js';
import { type Expression, type Operand, toExpression } from './expression.js';
import { Stage } from './stage.js';

/** A stage with an objective: all of a `Model`, or the first stage of a `TwoStageModel`. */
export class FirstStage extends Stage {
  private sense: Problem['sense'] = 'min';
  private objective: Expression = toExpression(0);

  constructor(private readonly name?: string) {
    super();
  }

  /** Replaces the objective. */
  minimize(objective: Operand): void {
    this.objective = this.ownExpression(objective);
    this.sense = 'min';
  }

  /** Replaces the objective. */
  maximize(objective: Operand): void {
    this.minimize(objective);
    this.sense = 'max';
  }

  /** @internal */
  protected stageProblem(): Problem {
    const { data } = this;
    const cost = new Float64Array(data.colNames.length);
    const offset = this.objective.forEachTerm((variable, coefficient) => {
      cost[variable.index] += coefficient;
    });
    return {
      ...(this.name === undefined ? {} : { name: this.name }),
      sense: this.sense,
      offset,
      cost,
      colLower: new Float64Array(data.colLower),
      colUpper: new Float64Array(data.colUpper),
      integer: new Uint8Array(data.integer),
      rowLower: new Float64Array(data.rowLower),
      rowUpper: new Float64Array(data.rowUpper),
      matrix: transpose(this.matrixByRows()),
      colNames: data.colNames.slice(),
      rowNames: data.rowNames.slice(),
    };
  }
}

/** Builds a problem from named variables and constraints. */
export class Model extends FirstStage {
  /** A copy of the model as it stands, which later calls leave alone. */
  toProblem(): Problem {
    return this.stageProblem();
  }
}
