import { quote } from '../format-error.js';
import { isDigit, LOWER_CASE, LOWER_E, MINUS, PLUS, POINT, ZERO } from './characters.js';
import { sliceText } from './encoding.js';

/** A bound of this size or more is no bound, as in CPLEX, Gurobi, HiGHS and SCIP. */
const INFINITE_BOUND = 1e20;
/** How the text formats spell infinity, so too large for a coefficient. */
export const INFINITY_AS_WRITTEN = 1e30;

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A decimal number with an E or D exponent, or a word for infinity. NaN for anything else. */
export function numberFromText(text: string): number {
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i.test(text)) return Number(text.replace(/d/i, 'e'));
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return text.startsWith('−') ? numberFromText(`-${text.slice(1)}`) : NaN;
}

/**
 * `numberFromText` on bytes. When the digits and the power of ten are both exact as doubles, one
 * division or product rounds correctly (Clinger's fast path), and no string is made.
 */
export function numberFromBytes(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  const negative = bytes[at] === MINUS;
  if (negative || bytes[at] === PLUS) at++;
  const first = at;
  let digits = 0;
  let power = 0;
  while (at < end && isDigit(bytes[at])) digits = digits * 10 + (bytes[at++] - ZERO);
  let hasDigit = at > first;
  if (at < end && bytes[at] === POINT) {
    for (at++; at < end && isDigit(bytes[at]); power--) digits = digits * 10 + (bytes[at++] - ZERO);
    hasDigit ||= power < 0;
  }
  if (at + 1 < end && (bytes[at] | LOWER_CASE) === LOWER_E && isDigit(bytes[end - 1])) {
    const sign = bytes[++at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    let exponent = 0;
    while (at < end && isDigit(bytes[at])) exponent = exponent * 10 + (bytes[at++] - ZERO);
    power += sign * exponent;
  }
  if (at < end || !hasDigit) return numberFromText(sliceText(bytes, start, end)) + 0;
  if (digits > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
    return Number(sliceText(bytes, start, end)) + 0;
  }
  const size = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
  return negative ? 0 - size : size;
}

export function asBound(value: number): number {
  return Math.abs(value) < INFINITE_BOUND ? value : value * Infinity;
}

export function whyNotNumber(text: string): string {
  if (/^[+-]?[\d.]*,\d/.test(text))
    return `${quote(text)} has a decimal comma or a thousands separator; write numbers with a point`;
  if (/^[+-]?nan$/i.test(text)) return `${quote(text)} (not a number) cannot be part of a model`;
  return `expected a number, found ${quote(text)}`;
}

/** A bound as a number that every reader takes. */
export function boundText(value: number): string {
  return String(Number.isFinite(value) ? value : Math.sign(value) * INFINITY_AS_WRITTEN);
}
