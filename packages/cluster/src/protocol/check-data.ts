import type { SparseMatrix } from '@benders-ts/core';
import type { LinearProgram } from '@benders-ts/core/backend';

function isMatrix({ rows, cols, start, index, value }: SparseMatrix): boolean {
  if (!(start instanceof Int32Array && index instanceof Int32Array && value instanceof Float64Array)) {
    return false;
  }
  if (!Number.isInteger(rows) || rows < 0 || start.length !== cols + 1 || start[0] !== 0) return false;
  if (start[cols] > Math.min(index.length, value.length)) return false;
  for (let j = 0; j < cols; j++) if (start[j] > start[j + 1]) return false;
  for (let k = 0; k < start[cols]; k++) {
    if (!(index[k] >= 0 && index[k] < rows && Number.isFinite(value[k]))) return false;
  }
  return true;
}

function isProgram({ matrix, cost, colLower, colUpper, rowLower, rowUpper }: LinearProgram): boolean {
  const fits = (length: number, array: Float64Array): boolean =>
    array instanceof Float64Array && array.length === length && !array.includes(NaN);
  return (
    [cost, colLower, colUpper].every((array) => fits(matrix?.cols, array)) &&
    [rowLower, rowUpper].every((array) => fits(matrix?.rows, array))
  );
}

function faultOf(value: object): string | undefined {
  if (Array.isArray(value)) return undefined;
  if (Object.getPrototypeOf(value) !== Object.prototype) return 'something other than plain data';
  if ('start' in value && 'rows' in value && !isMatrix(value as SparseMatrix)) return 'a malformed matrix';
  if ('matrix' in value && 'rowLower' in value && !isProgram(value as LinearProgram)) {
    return 'a linear program whose arrays do not fit its matrix';
  }
  return undefined;
}

/**
 * Throws unless a message is made of objects, arrays, typed arrays and primitives alone, and every matrix
 * and linear program in it, wherever it stands, is well formed. Those are what a backend gets to see.
 */
export function checkData(message: unknown): void {
  // A set is iterated to its end even as it grows, and holds what is shared only once.
  const found = new Set([message]);
  for (const value of found) {
    if (typeof value !== 'object' || value === null) continue;
    const fault = faultOf(value);
    if (fault) throw new Error(`bad message: it holds ${fault}`);
    for (const part of Object.values(value)) {
      if (typeof part === 'object' && !ArrayBuffer.isView(part)) found.add(part);
    }
  }
}
