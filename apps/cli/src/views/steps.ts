import type { IterationEvent, ProbeEvent, ProgressEvent, StartEvent } from '@benders-ts/benders';
import { columnName, type Problem } from '@benders-ts/core';
import { printable } from '@benders-ts/plots/terminal';
import type { View } from './progress.js';
import { significant, table } from './text.js';

/** Entries of a vector, or terms of a cut, that are shown before the rest is left out. */
const MOST_ENTRIES = 12;

/** Four decimals, unless that would show a small number as 0. */
function figure(value: number | null | undefined): string {
  if (value === null || value === undefined) return '';
  const tiny = Math.abs(value) < 5e-4 && Math.abs(value) > 1e-9;
  return tiny ? significant(value, 2) : String(Number(value.toFixed(4)));
}

function abridged(items: readonly string[]): string[] {
  return items.length > MOST_ENTRIES ? [...items.slice(0, MOST_ENTRIES), '…'] : [...items];
}

function vector(values: readonly number[] | undefined): string {
  return values ? `(${abridged(values.slice(0, MOST_ENTRIES + 1).map(figure)).join(', ')})` : '';
}

/** A bisection table: the bracket [α, β] before each probe, the level μ, and what F(μ) held. */
function probeTable(probes: readonly ProbeEvent[]): string {
  const level = (value: number | null | undefined): string => value?.toFixed(4) ?? '';
  const rows = probes.map((probe) => [
    probe.phase,
    level(probe.alpha),
    level(probe.beta),
    level(probe.level) || 'any',
    probe.outcome === 'found' ? `x = ${vector(probe.x)}` : probe.outcome,
    level(probe.lifted),
  ]);
  return table([['step', 'α', 'β', 'level μ', 'F(μ)', 'lifted to'], ...rows], 'lrrrlr', '    ');
}

/** Each iteration with its probes as it ends, and at the close a table of the iterations. */
export class StepsView implements View {
  private names: readonly string[] = [];
  private method: StartEvent['method'] | undefined;
  private probes: ProbeEvent[] = [];
  private readonly rows: string[][] = [];

  constructor(
    private readonly problem: Pick<Problem, 'sense' | 'colNames'>,
    private readonly write: (text: string) => unknown,
  ) {}

  show(event: ProgressEvent): void {
    if (event.type === 'start') {
      this.names = event.masterColumns.map((col) => printable(columnName(this.problem, col)));
      this.method = event.method;
    }
    if (event.type === 'probe') this.probes.push(event);
    if (event.type === 'iteration') this.showIteration(event);
  }

  close(): void {
    if (this.method === undefined) return;
    if (this.probes.length > 0) this.write(`\nLast probes\n${this.takeProbes()}\n`);
    else if (this.rows.length === 0)
      this.write('No steps to show: the solve ended before its first integer master.\n\n');
    if (this.rows.length === 0) return;
    const header = ['k', 'x', 'η', this.rows.some((row) => row[3]) ? 'u' : '', 'w', 'lower', 'upper'];
    this.write(`\n${table([header, ...this.rows], 'rlrlrrr')}\n`);
  }

  private takeProbes(): string {
    const text = this.probes.length > 0 ? probeTable(this.probes) : '';
    this.probes = [];
    return text;
  }

  private inequality({ kind, coefficients, rhs }: NonNullable<IterationEvent['cut']>): string {
    const terms = coefficients.flatMap((coefficient, at) => {
      const size = figure(Math.abs(coefficient));
      return size === '0'
        ? []
        : `${coefficient < 0 ? '-' : '+'} ${size === '1' ? '' : `${size} `}${this.names[at]}`;
    });
    const left = [...abridged(terms), ...(kind === 'optimality' ? ['+ η'] : [])].join(' ');
    const relation = kind === 'optimality' && this.problem.sense === 'min' ? '≥' : '≤';
    return `${left.replace(/^\+ /, '').replace(/^- /, '-') || '0'} ${relation} ${figure(rhs)}`;
  }

  private showIteration(event: IterationEvent): void {
    const { iterations, x, estimate, value, recourse, cut, duals, objective, bound } = event;
    const [lower, upper] = this.problem.sense === 'max' ? [objective, bound] : [bound, objective];
    const line = (label: string, parts: (string | false | undefined)[]): string =>
      `  ${label.padEnd(12)}${parts.filter(Boolean).join(', ')}\n`;
    const cutComesFirst = this.method === 'textbook';
    const cutLine = cut ? line('cut', [this.inequality(cut)]) : '';
    this.write(
      [
        `\nIteration ${iterations}\n`,
        cutComesFirst ? cutLine : '',
        this.takeProbes(),
        line('master', [`x = ${vector(x)}`, estimate !== null && `η = ${figure(estimate)}`]),
        line('subproblem', [
          duals && `u = ${vector(duals)}`,
          recourse !== null && `w = ${figure(recourse)}`,
          value === null ? 'infeasible at this x' : `objective ${figure(value)}`,
        ]),
        cutComesFirst ? '' : cutLine,
        line('bounds', [`${figure(lower) || '-∞'} ≤ optimum ≤ ${figure(upper) || '∞'}`]),
      ].join(''),
    );
    const point = [vector(x), figure(estimate), vector(duals)];
    this.rows.push([String(iterations), ...point, ...[recourse, lower, upper].map(figure)]);
  }
}
