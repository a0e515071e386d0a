import { readFileSync } from 'node:fs';
import { OPTIONS, type OptionName } from '@benders-ts/config';
import { describe, expect, it } from 'vitest';
import { flagOf } from '../src/flags.js';

describe('docs/cli.md', () => {
  it('names every option', () => {
    const page = readFileSync(new URL('../../../docs/cli.md', import.meta.url), 'utf8');
    const flags = Object.keys(OPTIONS).map((name) => flagOf(name as OptionName));
    expect(flags.filter((flag) => !new RegExp(`\`${flag}[ \`]`).test(page))).toEqual([]);
  });
});
