import type { Config } from '@benders-ts/config';
import { parseModel } from '@benders-ts/formats';
import text from '../../../../examples/worked-example.lp';
import { solveAndShow } from './solve.js';

const LEGEND = `The textbook method splits this model in two. The master picks the integer columns x and estimates
the objective as η. The subproblem completes x with the best continuous columns, worth w, and its
duals u give the next cut on η. Each master is solved by bisection: a probe asks whether F(μ), the
set of integer x that the cuts allow to reach the level μ, has a point.
`;

/** The worked example, with the dual point that the classic table starts from. It reads no config. */
export async function exampleCommand(flags: Config): Promise<number> {
  const config: Config = { method: 'textbook', firstDual: [0, 4 / 3], quiet: true, ...flags };
  process.stdout.write(`${text}\n${LEGEND}`);
  const code = await solveAndShow(parseModel(text), config, []);
  const command = process.env.npm_lifecycle_event === 'start' ? 'npm start --' : 'benders';
  process.stdout.write(
    `\nNext: \`${command} solve FILE\` solves a model of your own, and \`${command} --help\` lists the rest.\n`,
  );
  return code;
}
