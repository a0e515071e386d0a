import { gzipSync } from 'node:zlib';
import { validateProblem } from '@benders-ts/core/backend';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../test/support/random.js';
import { mutate } from '../test/mutate.js';
import { readable, refusal } from '../test/readable.js';
import { DEPOT, DEPOT_LINES } from '../test/samples.js';
import { decodeText, decompress, FormatError, parseModel } from './index.js';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

const SAVED_AS: Record<string, (text: string) => Uint8Array | string> = {
  'a string': (text) => text,
  'a string with a mark': (text) => `\uFEFF${text}`,
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => utf16(`\uFEFF${text}`),
  'UTF-16BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16LE with no mark': utf16,
  'UTF-16BE with no mark': (text) => utf16(text).swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'Latin-1 at an odd address': (text) => Buffer.from(` ${text}`, 'latin1').subarray(1),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replace(/ +/g, '\t'),
  'no final line end': (text) => text.trimEnd(),
  'blank lines': (text) => `\n${text.replaceAll('\n', ' \n\n')}`,
};

describe.each(['lp', 'mps', 'json'] as const)('%s', (format) => {
  const text = DEPOT[format];

  test.each(Object.keys(SAVED_AS))('saved as %s gives the same model', (way) => {
    expect(readable(parseModel(SAVED_AS[way](text)))).toEqual(DEPOT_LINES);
  });

  test.each(['\n', '\r\n', '\r'])('lines that end in %j are counted alike', (end) => {
    const line = text.slice(0, text.indexOf('-10')).split('\n').length;
    const broken = text.replace(/- ?10/, 'NaN').replaceAll('\n', end);
    expect(refusal(() => parseModel(broken)).line).toBe(format === 'lp' ? 3 : line);
  });

  test('cut short anywhere, it is refused', () => {
    for (let length = 0; length < text.trimEnd().length; length++) {
      expect(refusal(() => parseModel(text.slice(0, length), { format })).line).toBeGreaterThan(0);
    }
  });

  test('mutated, it gives a valid model or a FormatError', () => {
    const random = seeded(1);
    let accepted = 0;
    for (let run = 0; run < 2000; run++) {
      try {
        validateProblem(parseModel(mutate(text, random), { format }));
        accepted++;
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
      }
    }
    expect(accepted).toBeGreaterThan(20);
    expect(accepted).toBeLessThan(1900);
  });
});

test.each(['lp', 'mps'] as const)('keywords of %s may be in any case, and spaces no-break', (format) => {
  expect(readable(parseModel(DEPOT[format].toLowerCase()))).toEqual(DEPOT_LINES);
  expect(readable(parseModel(DEPOT[format].toUpperCase())).map((line) => line.toLowerCase())).toEqual(
    DEPOT_LINES,
  );
  expect(readable(parseModel(Buffer.from(DEPOT[format].replaceAll(' ', '\u00A0'))))).toEqual(DEPOT_LINES);
});

test('the content outranks a wrong extension', () => {
  expect(readable(parseModel(DEPOT.mps, { fileName: 'depot.lp' }))).toEqual(DEPOT_LINES);
});

test('Windows-1252 has a euro sign', () => {
  expect(decodeText(Uint8Array.of(0x80, 0xe9))).toBe('€é');
});

test('a stray byte leaves the rest of a UTF-8 file alone', () => {
  expect(decodeText(Buffer.concat([Buffer.from('café '), Buffer.of(0xeb)]))).toBe('café ë');
});

test('a message holds no terminal escape', () => {
  expect(refusal(() => parseModel('ROWS\n \u009b31m r')).message).toContain('"\\x9b31m"');
});

test('gzipped bytes are unpacked by decompress, and refused without it', async () => {
  const packed = gzipSync(DEPOT.lp);
  expect(readable(parseModel(await decompress(packed)))).toEqual(DEPOT_LINES);
  expect(refusal(() => parseModel(packed)).cause).toContain('decompress');
  await expect(decompress(packed.subarray(0, 40), 'a.gz')).rejects.toThrow(/^a.gz: .*truncated/);
});
