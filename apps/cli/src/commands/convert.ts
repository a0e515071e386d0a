import type { Config } from '@benders-ts/config';
import { writeModel } from '@benders-ts/formats/node';
import { SUCCESS } from '../exit-codes.js';
import { loadModel } from '../input.js';
import { checkWritable } from '../output-file.js';
import { warn } from '../views/text.js';

export async function convertCommand(input: string, output: string, flags: Config): Promise<number> {
  checkWritable(output, [input]);
  await writeModel(output, await loadModel(input, flags), { onWarning: warn });
  return SUCCESS;
}
