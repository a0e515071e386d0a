import type { ProbeEvent } from '@benders-ts/benders';
import { type BracketFigure, formatNumber, Plot, Table } from '@benders-ts/plots';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { boardNumber, isLifted, vector } from './wording.js';

/** Rows of the number line: as many as fit a screen, or only the last few, which spreads them out. */
const ROWS = { all: 14, zoomed: 3 };

function bracketFigure(
  probes: readonly ProbeEvent[],
  made: number,
  zoomed: boolean,
): BracketFigure | undefined {
  const first = Math.max(0, made - (zoomed ? ROWS.zoomed : ROWS.all));
  // Unless zoomed, the scale is that of all the iteration's probes, and holds still while stepping.
  const marks = (zoomed ? probes.slice(first, made) : probes)
    .flatMap(({ alpha, beta, level, lifted }) => [alpha, beta, level, lifted])
    .filter((value) => typeof value === 'number');
  if (marks.length === 0) return undefined;
  const [low, high] = [Math.min(...marks), Math.max(...marks)];
  const margin = high > low ? 0.03 * (high - low) : 1;
  return {
    kind: 'bracket',
    label: `Probes ${first + 1} to ${made} on a number line from ${formatNumber(low)} to ${formatNumber(high)}`,
    domain: [low - margin, high + margin],
    probes: probes.slice(first, made).map(({ alpha, beta, level, outcome, lifted }, index) => ({
      number: first + index + 1,
      alpha,
      beta,
      level,
      outcome,
      lifted,
    })),
  };
}

/** The first `made` probes of one master, on a number line and as the bisection table. */
export function Probes({ probes, made }: { probes: readonly ProbeEvent[]; made: number }): VNode {
  const [zoomed, setZoomed] = useState(false);
  const rows = probes
    .slice(0, made)
    .map((probe, index) => [
      `${index + 1} ${probe.phase}`,
      boardNumber(probe.alpha),
      boardNumber(probe.beta),
      probe.level === null ? 'any' : boardNumber(probe.level),
      probe.x ? vector(probe.x) : { found: '✓', empty: '∅', unknown: '?' }[probe.outcome],
      isLifted(probe) ? boardNumber(probe.lifted) : '',
    ]);
  return (
    <section>
      <h3>The probes</h3>
      <Plot figure={bracketFigure(probes, made, zoomed)} />
      <label class="hint">
        <input type="checkbox" checked={zoomed} onChange={() => setZoomed(!zoomed)} /> Zoom in on the last{' '}
        {ROWS.zoomed} probes
      </label>
      <Table
        label="Probes"
        head={['Probe', 'α', 'β', 'Level', 'Point', 'Lift']}
        rows={rows}
        current={made - 1}
      />
    </section>
  );
}
