import { join } from 'node:path';
import type { Backend } from '@benders-ts/core';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { toSolveOptions } from './solve-options.js';

const loadBackend = async (name: string) => ({ name }) as Backend;

describe('toSolveOptions', () => {
  it('leaves every default to solve, but for the native backend', async () => {
    expect(await toSolveOptions({}, { loadBackend })).toEqual({ backend: { name: 'native' }, textbook: {} });
  });

  it('loads the backends and reads the files', async () => {
    const folder = scratchFolder({ 'm.dec': 'NBLOCKS\n2\nBLOCK 1\na\nBLOCK 2\nb\nc\n', 's.sol': 'x 2\n' });
    const files = { dec: join(folder, 'm.dec'), start: join(folder, 's.sol') };
    const config = {
      backend: 'glpk',
      masterBackend: 'highs',
      master: ['z*'],
      gap: 0,
      descentStep: 2,
      ...files,
    };
    expect(await toSolveOptions(config, { loadBackend })).toEqual({
      backend: { name: 'glpk' },
      masterBackend: { name: 'highs' },
      gap: 0,
      decomposition: { master: ['z*'], blocks: [['a'], ['b', 'c']] },
      start: { x: 2 },
      textbook: { step: 2 },
    });
  });
});
