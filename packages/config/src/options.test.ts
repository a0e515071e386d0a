import { METHODS } from '@benders-ts/benders';
import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { CONFIG_VERSION, OPTIONS, optionFault } from './options.js';

describe('the table of options', () => {
  it('is what schema.json says (`npm test -- --update packages/config` rewrites that)', async () => {
    const entries = Object.entries(OPTIONS).map(([name, { schema, help }]) => [
      name,
      v.optional(v.pipe(schema as v.GenericSchema, v.description(help))),
    ]);
    const config = v.strictObject({
      $schema: v.optional(v.string()),
      version: v.optional(v.literal(CONFIG_VERSION)),
      ...Object.fromEntries(entries),
    });
    // JSON has no infinite numbers to rule out.
    const schema = toJsonSchema(v.pipe(config, v.title('benders.config.json')), {
      ignoreActions: ['finite'],
    });
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../schema.json');
  });

  it('offers exactly the methods that solve has', () => {
    expect(OPTIONS.method.expects).toBe(`one of ${METHODS.join(', ')}`);
  });

  it.each([
    ['gap', -1, 'must be a number, 0 or more, not -1'],
    ['gap', '0.01', 'must be a number, 0 or more, not "0.01"'],
    ['timeLimit', Infinity, 'must be a number, 0 or more, not Infinity'],
    ['maxIterations', 1.5, 'must be a whole number, 0 or more, not 1.5'],
    ['dualCap', 0, 'must be a number above 0, not 0'],
    ['json', 'yes', 'must be true or false, not "yes"'],
    ['master', 'x*', 'must be a list of names, not "x*"'],
    ['backend', null, 'must be the name or path of a backend, not null'],
    ['redis', { password: 'secret' }, 'must be a URL'],
    ['gap', 0, undefined],
  ] as const)('judges %s: %j', (name, value, fault) => {
    expect(optionFault(name, value)).toBe(fault);
  });
});
