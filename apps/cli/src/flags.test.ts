import { describe, expect, it } from 'vitest';
import { parseFlag } from './flags.js';

describe('parseFlag', () => {
  it('reads decimals, exponents and fractions', () => {
    expect(parseFlag('gap', '1E-3')).toBe(0.001);
    expect(parseFlag('firstDual', '.5, 4/3')).toEqual([0.5, 4 / 3]);
  });

  it.each(['', '0x10', '1%', '5s', 'Infinity', '1/0', '1/2/3', '1,5', '-1'])(
    'refuses %j as a number',
    (text) => {
      expect(() => parseFlag('timeLimit', text)).toThrow('--time-limit must be a number, 0 or more');
    },
  );

  it('splits names at commas outside brackets, and adds to an earlier list', () => {
    expect(parseFlag('master', 'x[0,1], y(a,b),z*', ['w'])).toEqual(['w', 'x[0,1]', 'y(a,b)', 'z*']);
  });
});
