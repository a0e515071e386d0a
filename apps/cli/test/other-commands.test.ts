import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { benders, EXAMPLE } from './run-command.js';

/** Order x at 1 each, then buy y at 3 to meet a demand of 2 or 4, equally likely. The optimum is 4. */
const SMPS = {
  'p.cor':
    'NAME p\nROWS\n N cost\n L most\n G demand\nCOLUMNS\n x cost 1 most 1\n x demand 1\n y cost 3 demand 1\nRHS\n rhs most 10 demand 2\nENDATA\n',
  'p.tim': 'TIME p\nPERIODS\n x most one\n y demand two\nENDATA\n',
  'p.sto': 'STOCH p\nINDEP DISCRETE\n rhs demand 2 two 0.5\n rhs demand 4 two 0.5\nENDATA\n',
};

describe('benders inspect', () => {
  it('gives sizes, ranges and the decomposition', () => {
    expect(benders(['inspect', EXAMPLE, '--json']).json()).toMatchObject({
      sense: 'max',
      rows: 2,
      columns: 7,
      integer: 3,
      binary: 0,
      nonzeros: 14,
      ranges: { matrix: { smallest: 4, largest: 25 }, rhs: { smallest: 40, largest: 74 }, bounds: null },
      blocks: 1,
      master: { rows: 0, columns: 3 },
      largestBlock: { rows: 2, columns: 4 },
    });
    expect(benders(['inspect', EXAMPLE]).stdout).toMatch(
      /Matrix +4 to 25\n[\s\S]*Benders is (un)?likely to pay/,
    );
  });
});

describe('benders convert', () => {
  it('keeps the optimum from format to format', () => {
    const cwd = scratchFolder();
    expect(benders(['convert', EXAMPLE, 'a.mps.gz'], { cwd }).code).toBe(0);
    expect(benders(['convert', 'a.mps.gz', 'b.json'], { cwd }).code).toBe(0);
    expect(benders(['solve', 'b.json', '--json'], { cwd }).json().objective).toBeCloseTo(88, 6);
  });

  it('writes SMPS as its deterministic equivalent', () => {
    const cwd = scratchFolder(SMPS);
    benders(['convert', 'p.sto', 'whole.lp'], { cwd });
    const { objective, values } = benders(['solve', 'whole.lp', '--json'], { cwd }).json();
    expect([objective, Object.keys(values).length]).toEqual([expect.closeTo(4, 6), 3]);
  });
});

describe('benders check', () => {
  const values = { x1: 0, x2: 0, x3: 2, y1: 0, y2: 3.5, y3: 0, y4: 0 };

  it.each([
    [0, 'The solution holds, with objective 88.', { objective: 88, values }],
    [1, 'it states the objective 90, but its values give 88', { objective: 90, values }],
    [1, 'row r1 is 42, above its upper bound 40', { objective: 92, values: { ...values, y2: 4 } }],
    [1, 'column x3 is 1.5, not a whole number', { objective: 73, values: { ...values, x3: 1.5 } }],
    [1, 'column y1 is -1, below its lower bound 0', { objective: 83, values: { ...values, y1: -1 } }],
    [1, 'it has no values', { status: 'infeasible', objective: null, values: {} }],
  ])('exits with %i: %s', (code, message, result) => {
    const checked = benders(['check', EXAMPLE, '-'], { input: JSON.stringify(result) });
    expect(checked.stdout).toContain(message);
    expect(checked.code).toBe(code);
  });

  it('checks the first stage of a two-stage program, and says that this is all', () => {
    const cwd = scratchFolder({ ...SMPS, 'good.sol': 'x 1\n', 'bad.sol': 'x 11\n' });
    const good = benders(['check', 'p.cor', 'good.sol', '--json'], { cwd });
    expect(good.json()).toEqual({ holds: true, objective: null, faults: [] });
    expect(good.stderr).toContain('only the first stage is checked');
    expect(benders(['check', 'p.cor', 'bad.sol'], { cwd }).stdout).toContain('row most is 11');
  });
});

describe('benders backends', () => {
  it('finds all four in a checkout', () => {
    expect(benders(['backends']).stdout).toMatch(
      /\nnative +yes +MIT +yes.*\nglpk +yes +GPL-3.0 +no.*\njslp +yes +Unlicense.*\nhighs +yes +MIT/,
    );
  });
});
