/** Stands where there is no figure. */
export const NONE = '–';

/** Up to four decimals, as in a lecture. What those would hide or stretch gets an exponent. */
export function formatNumber(value: number | null | undefined, decimals = 4): string {
  if (value === null || value === undefined) return NONE;
  const size = Math.abs(value);
  const sign = value < 0 ? '−' : '';
  if (size === Infinity) return `${sign}∞`;
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 1e15) return sign + Number(size.toPrecision(decimals)).toExponential();
  return sign + String(Number(size < 0.1 ? size.toPrecision(decimals) : size.toFixed(decimals)));
}

export function formatCount(count: number | null): string {
  return count === null ? NONE : count.toLocaleString('en-US');
}

export function quantity(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function threeDigits(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export function formatSeconds(seconds: number): string {
  return seconds < 0.9995 ? `${threeDigits(seconds * 1000)} ms` : `${threeDigits(seconds)} s`;
}

export function formatPercent(share: number | null): string {
  if (share === null) return NONE;
  return `${formatNumber(Number((100 * share).toPrecision(3)))}%`;
}
