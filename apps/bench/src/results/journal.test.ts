import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch-folder.js';
import { runOf, SETTINGS } from '../../test/runs.js';
import { Journal } from './journal.js';

function earlierBench() {
  const folder = scratchFolder();
  const file = join(folder, 'runs.jsonl');
  copyFileSync(new URL('../../test/fixtures/runs-version-1.jsonl', import.meta.url), file);
  return { folder, file };
}

test('resumes a journal of version 1 that was cut off in a line', () => {
  const { folder, file } = earlierBench();
  appendFileSync(file, '{"model":"m","cont');
  const [first, second] = [runOf('a/tree'), runOf('b/tree')];
  new Journal(folder, SETTINGS, true).add(second);
  const journal = new Journal(folder, SETTINGS, true);
  expect([first, second].map((run) => journal.find('m', run.contestant))).toEqual([first, second]);
  expect(journal.find('another', first.contestant)).toBeUndefined();
});

test('neither overwrites an earlier bench nor mixes settings', () => {
  const { folder, file } = earlierBench();
  const before = readFileSync(file, 'utf8');
  expect(() => new Journal(folder, SETTINGS, false)).toThrow('--resume');
  expect(() => new Journal(folder, { ...SETTINGS, gap: 0.1 }, true)).toThrow('other settings');
  expect(readFileSync(file, 'utf8')).toBe(before);
});

test('names a damaged line and a later version', () => {
  const { folder, file } = earlierBench();
  appendFileSync(file, 'rubbish\n');
  expect(() => new Journal(folder, SETTINGS, true)).toThrow('runs.jsonl:3');
  writeFileSync(file, '{"version":2}\n');
  expect(() => new Journal(folder, SETTINGS, true)).toThrow('version 1');
});
