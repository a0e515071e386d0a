import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { endlessModel } from '../../../test/support/endless-model.js';
import { FIXTURES } from '../../../test/support/fixtures.js';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { benders, EXAMPLE, NATIVE } from './run-command.js';

/** Two demands, linked by the continuous column `size`. The optimum is 7, with size 3. */
const LINKED = {
  'm.lp':
    'Minimize\n 4 open + size + a + 2 b\nSubject To\n limit: size - 10 open <= 0\n useA: a + size >= 3\n useB: b + size >= 3\nBinary\n open\nEnd\n',
  'm.dec': 'NBLOCKS\n2\nBLOCK 1\nuseA\nBLOCK 2\nuseB\nMASTERCONSS\nlimit\n',
};

const near = (value: number) => expect.closeTo(value, 6);

describe('benders solve', () => {
  it('prints one JSON object, with every column, and keeps progress off stdout', () => {
    const { code, json, stderr } = benders(['solve', EXAMPLE, '--method', 'bisection', '--json']);
    expect(code).toBe(0);
    expect(json()).toMatchObject({
      status: 'optimal',
      objective: near(88),
      bound: expect.closeTo(88, 1),
      gap: expect.closeTo(0, 3),
      values: { x1: 0, x2: 0, x3: 2, y1: near(0), y2: near(3.5), y3: near(0), y4: near(0) },
      backend: 'native',
      method: 'bisection',
      blocks: 1,
      iterations: expect.any(Number),
      seconds: expect.any(Number),
    });
    expect(stderr).toContain('Solving by bisection: 3 master columns, 1 block');
  });

  it('prints a summary with the nonzero values', () => {
    const { stdout, stderr } = benders(['solve', EXAMPLE, '--quiet', '--method', 'tree']);
    expect(stdout).toMatch(/^Status +optimal\nObjective +88\n/);
    expect(stdout).toMatch(/Nonzero values\n +x3 +2\n +y2 +3.5\n$/);
    expect(stderr).toBe('');
  });

  it.each(['infeasible', 'unbounded'])('exits with 0 for a model proven %s', (status) => {
    const { path } = FIXTURES.filter((fixture) => fixture.status === status)[0];
    const { code, json } = benders(['solve', path, '--json']);
    expect([code, json().status, json().gap]).toEqual([0, status, null]);
  });

  it.each([
    ['time-limit', ['--time-limit', '0.2']],
    ['iteration-limit', ['--method', 'iterative', '--max-iterations', '1']],
  ])('exits with 1 at the %s', (status, flags) => {
    const { code, json } = benders(['solve', '-', '--json', ...flags], { input: endlessModel() });
    expect([code, json().status]).toEqual([1, status]);
  });

  it('reads gzipped standard input, and maximises on request', () => {
    const input = gzipSync('Minimize\n x\nSubject To\n 2 x <= 7\nGeneral\n x\nEnd\n');
    expect(benders(['solve', '--json', '--maximize'], { input }).json().objective).toBe(3);
  });

  it.each(['glpk', 'jslp', 'highs'])('solves on %s', (backend) => {
    const result = benders([
      'solve',
      EXAMPLE,
      '--json',
      '--backend',
      backend,
      '--method',
      'iterative',
    ]).json();
    expect([result.backend, result.objective]).toEqual([backend, near(88)]);
  });

  it.each([[['--master', 'si*']], [['--dec', 'm.dec']]])('splits the model as %j says', (flags) => {
    const cwd = scratchFolder(LINKED);
    const result = benders(['solve', 'm.lp', '--json', '--method', 'tree', ...flags], { cwd }).json();
    expect([result.blocks, result.objective]).toEqual([2, near(7)]);
  });

  it('writes a solution that check accepts, and starts from it', () => {
    const cwd = scratchFolder();
    benders(['solve', EXAMPLE, '--solution', 'plan.csv'], { cwd });
    expect(readFileSync(join(cwd, 'plan.csv'), 'utf8')).toMatch(/^x3,2\r?$/m);
    expect(benders(['check', EXAMPLE, 'plan.csv'], { cwd }).code).toBe(0);
    const flags = ['--start', 'plan.csv', '--method', 'iterative', '--max-iterations', '1', '--json'];
    expect(benders(['solve', EXAMPLE, ...flags], { cwd }).json().objective).toEqual(near(88));
  });

  it('writes no solution when there is no point', () => {
    const cwd = scratchFolder();
    const input = 'Minimize\n x\nSubject To\n x <= -1\nEnd\n';
    expect(benders(['solve', '--solution', 'x.sol'], { cwd, input }).stderr).toContain(
      'x.sol was not written',
    );
    expect(existsSync(join(cwd, 'x.sol'))).toBe(false);
  });

  it('keeps odd names as text', () => {
    const input =
      '{"optimize": "z", "opType": "max", "constraints": {"a": {"max": 2}, "b": {"max": 3}}, "variables": {"__proto__": {"z": 1, "a": 1}, "a\\u001b[2Jb": {"z": 1, "b": 1}}}';
    expect(benders(['solve', '--json'], { input }).stdout).toContain('{"__proto__":2,"a\\u001b[2Jb":3}');
    expect(benders(['solve'], { input }).stdout).toContain('a\\u001b[2Jb');
  });
});

describe('the config file', () => {
  it('is found in the working folder, and flags win over it', () => {
    const cwd = scratchFolder({
      'benders.config.json': '{"backend": "jslp", "method": "bisection", "json": true}',
    });
    expect(benders(['solve', EXAMPLE, '--backend', 'native'], { cwd }).json()).toMatchObject({
      backend: 'native',
      method: 'bisection',
    });
    expect(benders(['solve', EXAMPLE, '--no-config'], { cwd }).stdout).toMatch(/^Status/);
    expect(benders(['solve', EXAMPLE, '--no-json'], { cwd }).stdout).toContain('bisection on jslp');
  });

  it("loads a stranger's backend from beside it, keeps its log off stdout, and ends despite its timer", () => {
    const cwd = scratchFolder({
      'settings/c.json': '{"subproblemBackend": "./mine.mjs", "method": "tree", "json": true}',
      'settings/mine.mjs': `import * as native from ${NATIVE};
        export async function createBackend() {
          setInterval(() => {}, 1000);
          const backend = await native.createBackend();
          const open = (...args) => (console.log('opened a block'), backend.lp.open(...args));
          return { ...backend, name: 'mine', lp: { open } };
        }`,
    });
    const { code, json, stderr } = benders(['solve', EXAMPLE, '--config', 'settings/c.json'], { cwd });
    expect(json().objective).toEqual(near(88));
    expect(stderr).toContain('opened a block');
    expect(code).toBe(0);
  });
});

describe('the steps', () => {
  it('of the worked example are the three iterations and their probes', () => {
    const { code, stdout } = benders(['example']);
    const lines = stdout.split('\n').map((line) => line.trim().replace(/ {2,}/g, ' | '));
    expect(code).toBe(0);
    for (const line of [
      'cut | 11.6667 x1 + 4.3333 x2 + 3.3333 x3 + η ≤ 98.6667',
      'cut | 7 x1 - x2 - 4 x3 + η ≤ 80',
      'cut | 1985 x1 + 2175 x2 + 2470 x3 + η ≤ 7400',
      'descent | 90.1818 | 89.6818 | empty',
      'bisection | 88.6667 | 88.6686 | 88.6676 | empty',
      '1 | (0, 0, 0) | 98.6667 | (2, 0) | 80 | 80 | 90.1818',
      '2 | (0, 0, 3) | 88.6667 | (0, 100) | -100 | 80 | 88.6667',
      '3 | (0, 0, 2) | 88 | (2, 0) | 28 | 88 | 88',
      'Objective | 88',
    ]) {
      expect(lines).toContain(line);
    }
  });

  it('go to stderr beside --json, and follow the textbook inputs', () => {
    const flags = ['--first-dual', '0,4/3', '--dual-cap', '50', '--descent', 'linear', '--descent-step', '1'];
    const { json, stderr } = benders(['solve', EXAMPLE, '--method', 'textbook', '--json', ...flags]);
    expect(json().objective).toEqual(near(88));
    expect(stderr).toContain('u = (0, 50)');
    expect(stderr).toMatch(/descent +89\.1818 +88\.1818/);
  });
});
