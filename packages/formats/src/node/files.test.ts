import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Problem } from '@benders-ts/core';
import { beforeEach, expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch-folder.js';
import { readable } from '../../test/readable.js';
import { DEPOT, DEPOT_LINES, NEWSVENDOR } from '../../test/samples.js';
import { FormatError, parseModel, parseSmps } from '../index.js';
import { MAX_FILE_BYTES } from '../limits.js';
import { readDecomposition, readModel, readSolution, writeModel, writeSolution } from './files.js';
import { writeText } from './write-text.js';

let folder: string;
beforeEach(() => {
  folder = scratchFolder();
});

function file(name: string, content?: string | Uint8Array) {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test.each(['a.mps', 'a.LP', 'a.json', 'a.Mps.GZ'])('%s is written and read back', async (name) => {
  await writeModel(file(name, 'old'), parseModel(DEPOT.lp));
  expect(readable((await readModel(file(name))) as Problem)).toEqual(DEPOT_LINES);
  expect(readdirSync(folder)).toEqual([name]);
  expect(readFileSync(file(name))[0] === 0x1f).toBe(name.endsWith('GZ'));
});

test('gzip is known by its bytes, whatever the name', async () => {
  expect(await readModel(file('model', gzipSync(DEPOT.mps)))).toEqual(parseModel(DEPOT.mps));
});

test('any file of an SMPS trio, or a list, gives the program', async () => {
  const paths = [
    file('news.cor.gz', gzipSync(NEWSVENDOR.core)),
    file('NEWS.TIM', NEWSVENDOR.time),
    file('news.sto', NEWSVENDOR.stoch),
    file('list.smps', '* the trio\r\nnews.sto\r\nnews.cor\r\nNEWS.TIM\r\n'),
  ];
  for (const path of paths) expect(await readModel(path)).toEqual(parseSmps(NEWSVENDOR));
});

test('a two-stage program is written as its deterministic equivalent', async () => {
  await writeModel(file('news.lp'), parseSmps(NEWSVENDOR));
  expect(((await readModel(file('news.lp'))) as Problem).colNames?.join(' ')).toBe(
    'x y@1 z@1 y@2 z@2 y@3 z@3 y@4 z@4',
  );
});

test('solutions and decompositions go by path too', async () => {
  await writeSolution(file('a.csv'), { values: { x: 1 } });
  expect(await readSolution(file('a.csv'))).toEqual({ values: { x: 1 } });
  expect(await readDecomposition(file('a.dec', 'BLOCK 1\nr'))).toEqual({ blocks: [['r']] });
});

test.each([
  ['no such file', () => readModel(file('none.mps'))],
  ['no such file', () => readModel(file('none.cor'))],
  ['a folder', () => readModel(folder)],
  ['empty', () => readModel(file('a.lp', ''))],
  ['truncated', () => readModel(file('a.gz', gzipSync(DEPOT.mps).subarray(0, 50)))],
  ['no "news.tim"', () => readModel(file('news.cor', NEWSVENDOR.core))],
  ['.mps, .lp or .json', () => writeModel(file('a.txt'), parseModel(DEPOT.lp))],
  ['no such file', () => writeModel(file('none/a.lp'), parseModel(DEPOT.lp))],
  ['.sol or .csv', () => writeSolution(file('a.txt'), { values: {} })],
])('a FormatError says: %s', async (cause, call) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FormatError);
  expect(error.cause).toContain(cause);
});

test('a file past the size limit is refused unread', async () => {
  truncateSync(file('huge.mps', ''), MAX_FILE_BYTES + 1);
  await expect(readModel(file('huge.mps'))).rejects.toThrow('limit of 1024 MiB');
});

test('a write that fails leaves the old file', async () => {
  function* failing() {
    yield 'new';
    throw new Error('broken');
  }
  await expect(writeText(file('a.lp', 'old'), failing())).rejects.toThrow('broken');
  expect(readFileSync(file('a.lp'), 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['a.lp']);
});
