import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@benders-ts/core';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { loadConfig } from './load-config.js';

const load = (content: string | Uint8Array) =>
  loadConfig(join(scratchFolder({ 'c.json': content }), 'c.json'));

describe('loadConfig', () => {
  it('reads version 1, with paths relative to the file', async () => {
    const folder = fileURLToPath(new URL('../test/fixtures', import.meta.url));
    expect(await loadConfig(join(folder, 'version-1.json'))).toEqual({
      backend: 'glpk',
      masterBackend: 'highs',
      subproblemBackend: join(folder, 'backends/mine.js'),
      method: 'bisection',
      gap: 0.001,
      absGap: 0.5,
      timeLimit: 60,
      maxIterations: 200,
      format: 'lp',
      maximize: true,
      master: ['capacity[*]'],
      dec: join(folder, 'model.dec'),
      start: join(folder, 'plans/last.sol'),
      json: true,
      solution: join(folder, 'plans/next.csv'),
      steps: false,
      quiet: true,
      dualCap: 1000,
      epsilon: 0.01,
      firstDual: [0, 1.5],
      descent: 'linear',
      descentStep: 2,
      folder,
    });
  });

  const text = '{\r\n\t"master": ["dépôt"]\r\n}\r\n';
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16 LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['bare carriage returns', Buffer.from(text.replaceAll('\n', ''))],
  ])('reads %s', async (_, bytes) => {
    expect((await load(bytes)).master).toEqual(['dépôt']);
  });

  it('takes the name of a choice in any letter case', async () => {
    expect((await load('{"method": "Bisection"}')).method).toBe('bisection');
  });

  it.each([
    [
      '{\n"gap": 0,\n"time-limit": 5}',
      /c\.json, line 3: unknown key "time-limit"; did you mean "timeLimit"\?/,
    ],
    ['{"colour": 1}', /unknown key "colour"; the keys are backend, /],
    ['{"__proto__": {"gap": 1}}', /unknown key "__proto__"/],
    ['{"constructor": 1}', /unknown key "constructor"/],
    ['{\r"method" : "fast"}', /line 2: "method" must be one of auto, .*not "fast"/],
    ['{"novelty": 1, "version": 2}', /reads configs of version 1, not 2/],
    ['{\n"gap": 0,1\n}', /c\.json, line 2: /],
    ['{"gap": 1,\n"gap": 2}', /line 2: .*"gap"/],
    ['["glpk"]', /a config is one object/],
  ])('refuses %j', async (content, message) => {
    const error = await load(content).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('refuses a named file that is not there, but needs no default one', async () => {
    await expect(loadConfig('absent.json')).rejects.toThrow('absent.json: no such config file');
    expect(await loadConfig()).toEqual({});
  });
});
