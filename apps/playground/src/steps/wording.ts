// Cuts, points and probes as a lecturer would write them on the board.
import type { ProbeEvent } from '@benders-ts/benders';
import { formatNumber, quantity } from '@benders-ts/plots';
import type { Labels } from '../solver/messages.js';
import type { Cut } from './steps.js';

const NO_BREAK = '\u00a0';

/** Longer sums and vectors end in a count of what is left out. */
const MOST_TERMS = 12;

/** What is left where terms of a cut cancel, beside its largest. */
const ROUNDING = 1e-11;

/** A value that rounding alone keeps from 0 is written as 0. */
export function boardNumber(value: number | null | undefined): string {
  return formatNumber(typeof value === 'number' && Math.abs(value) < ROUNDING ? 0 : value);
}

export function inequality({ kind, coefficients, rhs }: Cut, { masterNames, sense }: Labels): string {
  const largest = coefficients.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const all = coefficients.flatMap((value, col) => {
    if (Math.abs(value) <= ROUNDING * largest) return [];
    const size = formatNumber(Math.abs(value));
    return `${value < 0 ? '−' : '+'} ${size === '1' ? '' : `${size} `}${masterNames[col]}`;
  });
  const terms = all.slice(0, MOST_TERMS);
  if (all.length > MOST_TERMS) terms.push(`+ (${quantity(all.length - MOST_TERMS, 'more term')})`);
  if (kind === 'optimality') terms.push('+ η');
  const left = terms.join(' ').replace(/^\+ /, '').replace(/^− /, '−') || '0';
  return `${left} ${kind === 'optimality' && sense === 'min' ? '≥' : '≤'}${NO_BREAK}${boardNumber(rhs)}`;
}

export function vector(values: readonly number[]): string {
  const shown = values.slice(0, MOST_TERMS).map(boardNumber);
  return `(${shown.join(', ')}${values.length > MOST_TERMS ? ', …' : ''})`;
}

/** The nonzero entries by name. */
export function namedValues(values: readonly number[], names: readonly string[]): string {
  const all = values.flatMap((value, index) =>
    boardNumber(value) === '0' ? [] : `${names[index]} = ${boardNumber(value)}`,
  );
  if (all.length > MOST_TERMS)
    return `${all.slice(0, MOST_TERMS).join(', ')}, and ${all.length - MOST_TERMS} more`;
  return all.join(', ') || 'all 0';
}

const PHASES: Record<ProbeEvent['phase'], string> = {
  relaxation: 'Start at the value of the LP relaxation.',
  descent: 'There is no α yet, so step away from β.',
  bisection: 'Probe inside [α, β].',
};

export function isLifted({ level, lifted }: ProbeEvent): boolean {
  return lifted !== undefined && level !== null && formatNumber(lifted) !== formatNumber(level);
}

/** The question that a probe asks, and what follows from its answer. */
export function tellProbe(
  probe: ProbeEvent,
  { sense, method }: Labels,
): { question: string; answer: string } {
  const { phase, level, outcome, x, lifted } = probe;
  const question =
    level === null
      ? 'Is there any integer point at all?'
      : `${PHASES[phase]} Is there an integer point with η ${sense === 'max' ? '≥' : '≤'} ${boardNumber(level)}?`;
  if (outcome === 'unknown') return { question, answer: 'The solver cannot tell, so neither α nor β moves.' };
  if (outcome === 'empty') {
    return {
      question,
      answer: level === null ? 'No: the cuts leave none.' : `No, so β = ${boardNumber(level)}.`,
    };
  }
  const found = `Yes${x ? `: x = ${vector(x)}` : ''}.`;
  const reached = boardNumber(lifted ?? level);
  if (method === 'bisection') {
    return { question, answer: `${found} The cuts value it at ${reached}; its true value may move α.` };
  }
  if (lifted === undefined || level === null || !isLifted(probe))
    return { question, answer: `${found} So α = ${reached}.` };
  const slack = formatNumber(Math.abs(lifted - level));
  return {
    question,
    answer: `${found} Its smallest slack is ${slack}, which ${sense === 'max' ? 'lifts' : 'lowers'} α to ${reached}.`,
  };
}
