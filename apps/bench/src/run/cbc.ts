import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Status } from '@benders-ts/benders';
import { deterministicEquivalent, isTwoStage, type Problem, type TwoStageProblem } from '@benders-ts/core';
import { toMinimization } from '@benders-ts/core/backend';
import { writeModel } from '@benders-ts/formats/node';
import { CBC } from '../contestants.js';
import { type Attempt, NOTHING_MEASURED, type Settings } from './job.js';
import { peakMegabytes } from './memory.js';

const MEMORY_POLL_MS = 10;

/** How the first line of CBC's solution file starts. */
const STATUSES: readonly (readonly [RegExp, Status])[] = [
  [/^Optimal/, 'optimal'],
  [/^(Integer )?infeasible/i, 'infeasible'],
  [/^Unbounded/, 'unbounded'],
  [/^Stopped on (time|iterations)/, 'time-limit'],
];

export function isCbcInstalled(): boolean {
  return spawnSync(CBC, ['-quit'], { stdio: 'ignore' }).status === 0;
}

/**
 * The text file rounds to eight digits, so the point is read from the binary one: two 32-bit counts,
 * then as doubles the objective, two values for each row, and the columns' values.
 */
function readPoint(file: string): { value: number; x: Float64Array } {
  const bytes = new Uint8Array(readFileSync(file)).buffer;
  const [rows, cols] = new Int32Array(bytes, 0, 2);
  const doubles = new Float64Array(bytes, 8);
  return { value: doubles[0], x: doubles.slice(1 + 2 * rows, 1 + 2 * rows + cols) };
}

/** Runs the `cbc` program on the whole model, timed from the line that says it has read the file. */
export async function solveWithCbc(
  model: Problem | TwoStageProblem,
  { gap, timeLimit, threads }: Settings,
  folder: string,
  onSolving: () => void,
): Promise<Attempt> {
  const problem = isTwoStage(model) ? deterministicEquivalent(model) : model;
  // CBC ignores OBJSENSE, and cannot read every name.
  await writeModel(join(folder, 'model.mps'), { ...toMinimization(problem), sense: 'min', offset: 0 });
  const commands = [
    `model.mps -ratioGap ${gap} -timeMode elapsed -seconds ${timeLimit}${threads > 1 ? ` -threads ${threads}` : ''}`,
    '-solve -printingOptions integer -solution status.txt -saveSolution point.bin',
  ];
  const cbc = spawn(CBC, commands.join(' ').split(' '), {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });

  let start = performance.now();
  let nodes: number | null = null;
  let megabytes: number | null = null;
  const notePeak = (): void => {
    megabytes = peakMegabytes(cbc.pid ?? 0) ?? megabytes;
  };
  const poll = setInterval(notePeak, MEMORY_POLL_MS);
  createInterface({ input: cbc.stdout }).on('line', (line) => {
    if (/ read with \d+ errors/.test(line)) {
      start = performance.now();
      onSolving();
      notePeak();
    }
    if (line.startsWith('Enumerated nodes:')) nodes = Number(line.split(':')[1]);
  });
  await once(cbc, 'close').finally(() => clearInterval(poll));
  const seconds = (performance.now() - start) / 1000;

  if (!existsSync(join(folder, 'point.bin'))) throw new Error('cbc ended without an answer');
  const [summary] = readFileSync(join(folder, 'status.txt'), 'utf8').split('\n');
  const status = STATUSES.find(([pattern]) => pattern.test(summary))?.[1];
  if (status === undefined) throw new Error(`cbc said: ${summary}`);
  if (status === 'unbounded' && problem.integer.includes(1)) {
    throw new Error('cbc stops at an unbounded relaxation, and does not say if there is an integer point');
  }
  const measurement = { ...NOTHING_MEASURED, status, seconds, megabytes, nodes };
  if (status !== 'optimal') return { measurement, x: null };
  const { value, x } = readPoint(join(folder, 'point.bin'));
  const objective = (problem.sense === 'max' ? -value : value) + problem.offset;
  return { measurement: { ...measurement, objective }, x };
}
