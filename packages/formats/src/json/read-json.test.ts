import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { readable, refusal } from '../../test/readable.js';
import { DEPOT, DEPOT_LINES } from '../../test/samples.js';
import { formatModel, fromJson, parseJson, parseModel } from '../index.js';

const fileText = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');

describe('our own shape', () => {
  const stored = fileText('../../test/fixtures/model-v1.json');

  test('version 1 is read, and written back as it was', () => {
    expect(readable(parseModel(stored))).toEqual(DEPOT_LINES.map((line) => line.replace('café', 'ship')));
    expect(formatModel(parseModel(stored), 'json')).toBe(stored);
  });

  test('the schema accepts it, and not a misspelt key', () => {
    const fits = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(fileText('../../model.schema.json')));
    expect(fits(JSON.parse(stored))).toBe(true);
    expect(fits(JSON.parse(stored.replace('"upper"', '"uper"')))).toBe(false);
  });

  test.each([
    ['"version": 1', '"version": 2', 2, 'reads version 1, not 2'],
    ['"upper": 4', '"uper": 4', 6, 'columns[2].uper: unknown key'],
    ['"cost": 3', '"cost": "3"', 5, 'columns[1].cost: expected a finite number, found "3"'],
    ['"cost": 3', '"cost": null', 5, 'columns[1].cost: expected a finite number, found null'],
    ['"cost": 3', '"cost": 3,5', 5, 'decimal comma'],
    ['"name": "stock"', '"name": "open"', 6, 'duplicate variable name "open"'],
    ['"stock": -1', '"stok": -1', 10, 'unknown column "stok"'],
    ['"stock": -1', '"caf\\u00e9": -1', 10, 'duplicate name "café"'],
    ['"offset": 5', `"offset": ${'['.repeat(200)}`, 2, 'nested'],
  ])('%s changed to %s is refused at line %d', (from, to, line, cause) => {
    expect(refusal(() => parseModel(DEPOT.json.replace(from, to)))).toMatchObject({
      line,
      cause: expect.stringContaining(cause),
    });
  });
});

const term = (name: string, coef: number) => ({ name, coef });

const GLPK = {
  name: 'LP',
  objective: { direction: 2, name: 'obj', vars: [term('x', 0.6), term('y', 0.5), term('b', 1)] },
  subjectTo: [
    { name: 'up', vars: [term('x', 1), term('z', 2)], bnds: { type: 3, lb: 0, ub: 1 } },
    { name: 'up', vars: [term('y', 3)], bnds: { type: 5, lb: 2, ub: 0 } },
    { name: 'both', vars: [term('z', 1)], bnds: { type: 4, lb: -1, ub: 6 } },
  ],
  bounds: [
    { name: 'z', type: 1, lb: 0, ub: 0 },
    { name: 'y', type: 2, lb: -4, ub: 0 },
  ],
  binaries: ['b'],
  generals: ['x'],
};

const JSLP = {
  optimize: 'profit',
  opType: 'max',
  constraints: { wood: { min: 1, max: 300 }, labor: { equal: 110 }, profit: { max: 9000 } },
  variables: {
    table: { wood: 30, labor: 5, profit: 1200, note: 1 },
    shelf: { labor: 10 },
    hire: { profit: -7 },
  },
  ints: { table: 1, shelf: 0 },
  binaries: { hire: true },
  unrestricted: { shelf: 1 },
};

test.each([
  [
    'glpk.js',
    GLPK,
    [
      'max 0 0.6 x 0.5 y 1 b',
      'up: -inf <= 1 x 2 z <= 1',
      'up_2: 2 <= 3 y <= 2',
      'both: -1 <= 1 z <= 6',
      '0 <= x <= inf integer',
      '-4 <= y <= inf',
      '0 <= b <= 1 integer',
      '-inf <= z <= inf',
    ],
  ],
  [
    'javascript-lp-solver',
    JSLP,
    [
      'max 0 1200 table -7 hire',
      'wood: 1 <= 30 table <= 300',
      'labor: 110 <= 5 table 10 shelf <= 110',
      'profit: -inf <= 1200 table -7 hire <= 9000',
      '0 <= table <= inf integer',
      '-inf <= shelf <= inf',
      '0 <= hire <= 1 integer',
    ],
  ],
  [
    'matrices',
    { c: [3], f: [2], A: [[1]], G: [[4]], b: [5] },
    ['max 0 3 x1 2 y1', 'r1: -inf <= 1 x1 4 y1 <= 5', '0 <= x1 <= inf integer', '0 <= y1 <= inf'],
  ],
])('the shape of %s, as an object and as a file', (_, model, lines) => {
  expect(readable(fromJson(model))).toEqual(lines);
  expect(readable(parseModel(JSON.stringify(model)))).toEqual(lines);
});

test('javascript-lp-solver may optimise a variable, and name the sense in `optimize`', () => {
  expect(readable(fromJson({ ...JSLP, optimize: { shelf: 'min' } }))[0]).toBe('min 0 1 shelf');
});

test.each([
  [{ ...GLPK, generals: ['w'] }, 'generals[0]: unknown column "w"'],
  [
    { ...GLPK, objective: { direction: 1, vars: [term('x', NaN)] } },
    'objective.vars[0].coef: expected a finite number, found NaN',
  ],
  [{ ...JSLP, optimize: { profit: 'max', wood: 'min' } }, 'multiple objectives'],
  [{ ...JSLP, optimize: 'proft' }, '"proft"'],
  [{ ...JSLP, constraints: { wood: { max: 1, weight: 2 } } }, 'soft constraints'],
  [{ c: [1], f: [], A: [[1, 2]], G: [], b: [1] }, 'A[0] has length 2, but c has length 1'],
  [{ backend: 'native' }, 'not a model'],
  [null, 'expected an object'],
])('%j is refused', (model, cause) => expect(refusal(() => fromJson(model)).cause).toContain(cause));

test('keys that the other solvers would pass over earn a warning, and the sense may be in capitals', () => {
  const warnings: string[] = [];
  const model = { ...JSLP, opType: 'MAX', int: { shelf: 1 }, binaries: { hire: 1, fire: 1 } };
  expect(fromJson(model, { onWarning: (message) => warnings.push(message) })).toEqual(fromJson(JSLP));
  expect(warnings).toEqual([expect.stringContaining('"int"'), expect.stringContaining('"fire"')]);
});

test('parseJson reads any encoding, and names the line of a fault', () => {
  expect(parseJson(Buffer.from('\uFEFF{"é": [1, null]}', 'utf16le'))).toEqual({ é: [1, null] });
  expect(refusal(() => parseJson('{\n"a": 1,\n}', 'c.json')).message).toBe(
    'c.json, line 3: expected a key in double quotes, found "}"',
  );
});
