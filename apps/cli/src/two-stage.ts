import { type Result, type ScenarioSolution, solveScenarios } from '@benders-ts/benders';
import type { Config, LoadedConfig } from '@benders-ts/config';
import { columnName, InputError, isTwoStage, type TwoStageProblem } from '@benders-ts/core';
import { writeTable } from '@benders-ts/formats/node';
import { openBackend } from './backends.js';
import { subproblemBackendName } from './evaluator.js';
import { type Flags, flagOf } from './flags.js';
import type { Model } from './input.js';
import { checkWritable } from './output-file.js';
import { warn } from './views/text.js';

export function idleSamplingWarnings(flags: Flags, { sample }: Config): string[] {
  const idle = (['seed', 'replications'] as const).filter(
    (name) => sample === undefined && flags[name] !== undefined,
  );
  return idle.map((name) => `${flagOf(name)} has no effect without --sample`);
}

/** Whatever would keep `--scenarios` from working is refused before the solve. */
export function checkScenariosFile(model: Model, { scenarios, sample }: Config, modelFile: string): void {
  if (scenarios === undefined) return;
  if (!isTwoStage(model))
    throw new InputError('--scenarios needs a two-stage program, and this model has none');
  if (sample !== undefined)
    throw new InputError('--scenarios lists every scenario, so it does not go with --sample');
  if (!/\.csv(\.gz)?$/i.test(scenarios))
    throw new InputError(`cannot write ${scenarios}: the scenarios go to a .csv file`);
  checkWritable(scenarios, [modelFile]);
}

async function* scenarioRows(
  { core, firstStageCols }: TwoStageProblem,
  solutions: AsyncIterable<ScenarioSolution>,
): AsyncGenerator<(string | number)[]> {
  const names = Array.from(core.cost, (_, col) => columnName(core, col)).slice(firstStageCols);
  yield ['scenario', 'probability', 'status', 'cost', ...names];
  for await (const { name, probability, status, cost, values } of solutions) {
    yield [name, probability, status, cost ?? '', ...names.map((column) => values[column] ?? '')];
  }
}

/** Writes a line for each scenario, with its cost and decisions at the result's first stage. */
export async function saveScenarios(
  model: Model,
  { x }: Result,
  config: LoadedConfig,
  signal: AbortSignal,
): Promise<void> {
  const { scenarios, absGap, folder } = config;
  if (scenarios === undefined || !isTwoStage(model)) return;
  if (!x || signal.aborted) {
    warn(`${x ? 'the solve was interrupted' : 'there is no point'}, so ${scenarios} was not written`);
    return;
  }
  const backend = await openBackend(subproblemBackendName(config), folder);
  await writeTable(scenarios, scenarioRows(model, solveScenarios(model, x, { backend, absGap, signal })));
  if (signal.aborted) warn(`interrupted, so ${scenarios} may lack the last scenarios`);
}
