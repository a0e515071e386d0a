import type { Method, TextbookOptions } from '@benders-ts/benders';
import { InputError } from '@benders-ts/core';
import type { BackendName, SolveRequest } from './messages.js';

/** The form as it is typed. An empty field stands for the default. */
export interface Settings {
  readonly backend: BackendName;
  readonly method: Method;
  readonly firstDual: string;
  readonly dualCap: string;
  readonly epsilon: string;
  readonly step: string;
  readonly descent: NonNullable<TextbookOptions['descent']>;
}

export const DEFAULT_SETTINGS: Settings = {
  backend: 'native',
  method: 'auto',
  firstDual: '',
  dualCap: '100',
  epsilon: '0.001',
  step: '0.5',
  descent: 'doubling',
};

/** A decimal, or a fraction such as 4/3, which no decimal gives exactly. */
function parseNumber(text: string, field: string): number {
  const parts = text.split('/').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  const value = parts[0] / (parts[1] ?? 1);
  if (parts.length > 2 || !Number.isFinite(value))
    throw new InputError(`${field}: "${text}" is not a number`);
  return value;
}

function textbookOptions({ firstDual, dualCap, epsilon, step, descent }: Settings): TextbookOptions {
  const optional = (text: string, field: string): number | undefined =>
    text.trim() === '' ? undefined : parseNumber(text, field);
  const duals = firstDual.replace(/\s*\/\s*/g, '/').match(/[^\s,;()[\]]+/g);
  return {
    firstDual: duals?.map((dual) => parseNumber(dual, 'u¹')),
    dualCap: optional(dualCap, 'L'),
    epsilon: optional(epsilon, 'ε'),
    step: optional(step, 'δ'),
    descent,
  };
}

/** Throws an `InputError` for a field that holds no number. */
export function toRequest(text: string, settings: Settings): SolveRequest {
  const { backend, method } = settings;
  return { text, backend, method, textbook: method === 'textbook' ? textbookOptions(settings) : undefined };
}
