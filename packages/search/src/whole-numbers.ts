import { LARGEST_WHOLE } from './tolerances.js';

/** Decimal data with up to four places, and thirds, sevenths and the like of whole data. */
const MULTIPLIERS = [1, 10, 100, 1000, 10000, 5040];

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** The largest number of which all the values are whole multiples, or 0 if none is found. */
export function commonStep(values: ArrayLike<number>): number {
  for (const multiplier of MULTIPLIERS) {
    let divisor = 0;
    let k = 0;
    for (; k < values.length; k++) {
      const scaled = Math.abs(values[k] * multiplier);
      const whole = Math.round(scaled);
      if (whole > LARGEST_WHOLE || Math.abs(scaled - whole) > 4 * Number.EPSILON * scaled) break;
      divisor = greatestCommonDivisor(whole, divisor);
    }
    if (k === values.length) return divisor / multiplier;
  }
  return 0;
}

/** The distance to the nearest whole number. */
export function fractionality(value: number): number {
  return Math.abs(value - Math.round(value));
}
