import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberFromBytes } from './numbers.js';

function read(text: string) {
  const bytes = new TextEncoder().encode(`7${text}7`);
  return numberFromBytes(bytes, 1, bytes.length - 1);
}

test('every decimal is rounded as JavaScript rounds it', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[+-]?\d{1,18}(\.\d{0,18})?([eE][+-]?\d{1,2})?$/), (text) => {
      expect(read(text)).toBe(Number(text) + 0);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  ['1.5D+02', 150],
  ['.5d-1', 0.05],
  ['-Inf', -Infinity],
  ['+infinity', Infinity],
  ['−2', -2],
  ['1e999', Infinity],
])('%s is %d', (text, value) => expect(read(text)).toBe(value));

test.each(['', '.', '-', '1e', '1e+', 'e5', '1,5', '1.2.3', '0x10', '1_000', 'NaN', '1e5x', '--1'])(
  '"%s" is no number',
  (text) => expect(read(text)).toBeNaN(),
);
