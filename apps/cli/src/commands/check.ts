import type { Config } from '@benders-ts/config';
import {
  checkSolution,
  columnName,
  InputError,
  isTwoStage,
  type Problem,
  type TwoStageProblem,
  type Violation,
} from '@benders-ts/core';
import { FEASIBILITY_TOLERANCE } from '@benders-ts/core/backend';
import { readSolution } from '@benders-ts/formats/node';
import { printable } from '@benders-ts/plots/terminal';
import { SUCCESS, UNPROVEN } from '../exit-codes.js';
import { coreOf, loadModel, type Model } from '../input.js';
import { counted, significant, warn } from '../views/text.js';

/** Faults that are listed for people. `--json` gives them all. */
const MOST_FAULTS = 20;

interface Verdict {
  readonly holds: boolean;
  /** Worked out from the values. Null if there are none, or if they are a first stage alone. */
  readonly objective: number | null;
  readonly faults: readonly string[];
}

/** The values in the model's order. Most solvers leave zeros out of a solution file. */
function pointOf(
  values: Readonly<Record<string, number>>,
  problem: Problem,
  given: number,
  file: string,
): Float64Array {
  const positions = new Map(Array.from(problem.cost, (_, col) => [columnName(problem, col), col]));
  const x = new Float64Array(problem.cost.length);
  for (const [name, value] of Object.entries(values)) {
    const col = positions.get(name);
    if (col === undefined) throw new InputError(`${file}: the model has no column "${name}"`);
    x[col] = value;
  }
  const missing = given - Object.keys(values).length;
  if (missing > 0) warn(`${file} has no value for ${counted(missing, 'column')}, taken as 0`);
  return x;
}

function inFirstStage({ kind, index }: Violation, model: TwoStageProblem): boolean {
  return index < (kind === 'row' ? model.firstStageRows : model.firstStageCols);
}

function describe({ kind, name, value, limit }: Violation): string {
  const subject = `${kind === 'row' ? 'row' : 'column'} ${name} is ${significant(value, 12)}`;
  if (kind === 'integrality') return `${subject}, not a whole number`;
  return `${subject}, ${value < limit ? 'below its lower' : 'above its upper'} bound ${significant(limit, 12)}`;
}

async function judge(model: Model, file: string): Promise<Verdict> {
  const { values, objective: claimed } = await readSolution(file);
  const problem = coreOf(model);
  const columns = isTwoStage(model) ? model.firstStageCols : problem.cost.length;
  if (claimed === undefined && columns > 0 && Object.keys(values).length === 0) {
    return { holds: false, objective: null, faults: ['it has no values'] };
  }
  const { objective, violations } = checkSolution(problem, pointOf(values, problem, columns, file));
  if (isTwoStage(model)) {
    warn('only the first stage is checked: the recourse and the expected cost would need a solver');
    const faults = violations.filter((violation) => inFirstStage(violation, model)).map(describe);
    return { holds: faults.length === 0, objective: null, faults };
  }
  const faults = violations.map(describe);
  if (
    Math.abs((claimed ?? objective) - objective) >
    FEASIBILITY_TOLERANCE * Math.max(1, Math.abs(objective))
  ) {
    faults.unshift(`it states the objective ${claimed}, but its values give ${significant(objective, 12)}`);
  }
  return { holds: faults.length === 0, objective, faults };
}

function verdictText({ holds, objective, faults }: Verdict): string {
  if (holds) {
    const value = objective === null ? '' : `, with objective ${significant(objective, 12)}`;
    return `The solution holds${value}. This does not show that it is optimal.\n`;
  }
  const lines = faults.slice(0, MOST_FAULTS).map(printable);
  if (faults.length > lines.length) lines.push(`and ${counted(faults.length - lines.length, 'other fault')}`);
  return `The solution does not hold:\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

export async function checkCommand(file: string, resultFile: string, flags: Config): Promise<number> {
  if (file === '-' && resultFile === '-')
    throw new InputError('the model and the result cannot both be standard input');
  const verdict = await judge(await loadModel(file, flags), resultFile);
  process.stdout.write(flags.json ? `${JSON.stringify(verdict)}\n` : verdictText(verdict));
  return verdict.holds ? SUCCESS : UNPROVEN;
}
