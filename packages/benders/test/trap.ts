import { readFileSync } from 'node:fs';
import { parseModel } from '@benders-ts/formats';
import { fixturePath } from '../../../test/support/fixtures.js';

export function trap(name: string) {
  return parseModel(readFileSync(fixturePath(`traps/${name}.lp`)), { format: 'lp' });
}
