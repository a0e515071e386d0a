import { InputError } from '@benders-ts/core';
import { METHODS, type SolveOptions, TECHNIQUES } from '../options.js';

const SAMPLING_RANGES = [
  ['sample', 1, 1_000_000],
  ['replications', 2, 10_000],
  ['seed', 0, Number.MAX_SAFE_INTEGER],
] as const;

function requireNumber(
  name: string,
  value: unknown,
  holds: (value: number) => boolean,
  wanted: string,
): void {
  if (value === undefined || (typeof value === 'number' && holds(value))) return;
  throw new InputError(`${name} must be ${wanted}, not ${String(value)}`);
}

function requireOneOf(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  throw new InputError(`${name} must be one of ${choices.join(', ')}, not "${String(value)}"`);
}

export function validateOptions(options: SolveOptions | undefined): void {
  for (const name of ['backend', 'masterBackend', 'subproblemBackend'] as const) {
    const backend = options?.[name];
    if (backend === undefined && name !== 'backend') continue;
    if (typeof backend?.lp?.open !== 'function' || typeof backend.integer?.findFeasible !== 'function') {
      throw new InputError(`${name} must be the result of \`await createBackend()\` from a backend package`);
    }
  }
  const {
    method,
    gap,
    absGap,
    timeLimit,
    maxIterations,
    disable = [],
    textbook = {},
  } = options as SolveOptions;
  requireOneOf('method', method, METHODS);
  for (const technique of disable) requireOneOf('disable', technique, TECHNIQUES);
  for (const [name, value] of Object.entries({ gap, absGap })) {
    requireNumber(name, value, (v) => v >= 0 && v < Infinity, 'a finite number of at least 0');
  }
  requireNumber('timeLimit', timeLimit, (v) => v >= 0, 'a number of seconds of at least 0');
  requireNumber(
    'maxIterations',
    maxIterations,
    (v) => v >= 0 && v === Math.floor(v),
    'a whole number of at least 0',
  );
  for (const [name, least, most] of SAMPLING_RANGES) {
    const isWithin = (v: number): boolean => Number.isInteger(v) && v >= least && v <= most;
    requireNumber(name, options?.[name], isWithin, `a whole number from ${least} to ${most}`);
  }
  for (const name of ['dualCap', 'epsilon', 'step'] as const) {
    requireNumber(`textbook.${name}`, textbook[name], (v) => v > 0 && v < Infinity, 'a positive number');
  }
  requireOneOf('textbook.descent', textbook.descent, ['doubling', 'geometric', 'linear']);
}
