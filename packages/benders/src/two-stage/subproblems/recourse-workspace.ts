import type { IntegerSolver } from '@benders-ts/core/backend';
import type { Workspace } from '../../subproblems/workspace.js';
import type { Recourse } from '../recourse/recourse.js';
import { ScenarioCheck } from './scenario-check.js';
import { ScenarioCursor } from './scenario-cursor.js';
import { StartingBasis } from './starting-basis.js';

/** What one evaluator's groups of the same recourse take turns with. No answer depends on whose turn it was. */
export class RecourseWorkspace {
  readonly cursor: ScenarioCursor;
  readonly check: ScenarioCheck;
  readonly startingBasis: StartingBasis;

  constructor(
    recourse: Recourse,
    readonly blocks: Workspace,
    readonly integer: IntegerSolver,
  ) {
    this.cursor = new ScenarioCursor(recourse);
    this.check = new ScenarioCheck(this.cursor);
    this.startingBasis = new StartingBasis(this.cursor, blocks);
  }
}
