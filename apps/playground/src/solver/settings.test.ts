import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS, toRequest } from './settings.js';

const textbook = (changes: object) =>
  toRequest('', { ...DEFAULT_SETTINGS, method: 'textbook', ...changes }).textbook;

test.each(['0, 4/3', '(0; 4 / 3)', '0 8/6'])('reads the duals %s', (firstDual) => {
  expect(textbook({ firstDual })?.firstDual).toEqual([0, 4 / 3]);
});

test('an empty field is left to the default', () => {
  expect(textbook({ firstDual: ' ', dualCap: '' })).toMatchObject({
    firstDual: undefined,
    dualCap: undefined,
  });
});

test.each(['0,5', '1/0', '1/', '1/2/3', 'half'])('refuses the step %s by name', (step) => {
  expect(() => textbook({ step })).toThrow(`δ: "${step}" is not a number`);
});
