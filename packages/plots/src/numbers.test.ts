import { expect, test } from 'vitest';
import { formatNumber, formatPercent, formatSeconds } from './numbers.js';

test.each([
  [266 / 3, '88.6667'],
  [-100, '−100'],
  [-0, '0'],
  [0.00123456, '0.001235'],
  [2.5e-9, '2.5e-9'],
  [1e21, '1e+21'],
  [11505594.32881, '11505594.3288'],
  [-Infinity, '−∞'],
  [null, '–'],
])('%s is written %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test('times and shares keep three digits', () => {
  expect([0.004213, 0.9996, 123.4].map(formatSeconds)).toEqual(['4.21 ms', '1 s', '123 s']);
  expect([0, 1e-4, 1 / 3].map(formatPercent)).toEqual(['0%', '0.01%', '33.3%']);
});
