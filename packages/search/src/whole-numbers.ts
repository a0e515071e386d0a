import { FEASIBILITY_TOLERANCE, type IntegerProgram, type SparseRow } from '@benders-ts/core/backend';
import { LARGEST_WHOLE, ROUNDING } from './tolerances.js';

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

/**
 * A row over integer columns takes only multiples of the common step of its coefficients. Returns the
 * row with its bounds rounded inwards to those, which leaves them crossed if none lies between.
 */
export function roundRowBounds(row: SparseRow, integer: Uint8Array): SparseRow {
  const step = row.index.every((col) => integer[col]) ? commonStep(row.value) : 0;
  if (step === 0) return row;
  const slack = (bound: number): number => FEASIBILITY_TOLERANCE + ROUNDING * Math.abs(bound);
  const lower = Math.ceil((row.lower - slack(row.lower)) / step) * step + 0;
  const upper = Math.floor((row.upper + slack(row.upper)) / step) * step;
  return { index: row.index, value: row.value, lower, upper };
}

/**
 * Marks the integer columns, and each slack that is whole at its best: the only continuous column of its
 * only row, with whole bounds, in a row of whole numbers in which its own entry is ±1. Whatever the integer
 * columns do, its range then has whole ends. Overtime and shortfalls are mostly of this kind.
 */
export function withWholeSlacks(program: IntegerProgram): Uint8Array {
  const { integer, colLower, colUpper, rowLower, rowUpper } = program;
  const { cols, start, index, value } = program.matrix;
  const isWhole = (number: number): boolean => Number.isInteger(number) || !Number.isFinite(number);
  const obstacles = Int32Array.from(rowLower, (lower, i) => Number(!isWhole(lower) || !isWhole(rowUpper[i])));
  for (let j = 0; j < cols; j++) {
    for (let k = start[j]; k < start[j + 1]; k++)
      if (!integer[j] || !isWhole(value[k])) obstacles[index[k]]++;
  }
  return integer.map((mark, j) => {
    const k = start[j];
    const isSlack = start[j + 1] === k + 1 && Math.abs(value[k]) === 1 && obstacles[index[k]] === 1;
    return mark || Number(isSlack && isWhole(colLower[j]) && isWhole(colUpper[j]));
  });
}

/** The distance to the nearest whole number. */
export function fractionality(value: number): number {
  return Math.abs(value - Math.round(value));
}
