import { dot, findViolations, type IntegerProgram } from '@benders-ts/core/backend';

/** Checks scenarios' decisions against the model's own rows, which no decomposition has touched. */
export class ScenarioCheck {
  /** The first stage, then the decisions last checked. */
  readonly point: Float64Array;

  constructor(
    private readonly model: IntegerProgram,
    private readonly firstStageCols: number,
  ) {
    this.point = new Float64Array(model.cost.length);
  }

  /** Takes the first stage, and says whether it is whole where it must be, as an answer has to be. */
  moveTo(x: Float64Array): boolean {
    const first = x.subarray(0, this.firstStageCols);
    this.point.set(first);
    return first.every((value, j) => !this.model.integer[j] || Number.isInteger(value));
  }

  /** The cost of these decisions in the scenario that the model now holds, or NaN if they break it. */
  costOf(decisions: Float64Array): number {
    const { model, point, firstStageCols } = this;
    point.set(decisions, firstStageCols);
    if (findViolations(model, point).length > 0) return NaN;
    for (let j = firstStageCols; j < point.length; j++) if (model.integer[j]) point[j] = Math.round(point[j]);
    return dot(model.cost, point);
  }
}
