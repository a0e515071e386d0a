import { arrow, dot, plot, ruleY, text } from '@observablehq/plot';
import type { BracketFigure } from '../figures/figure.js';
import { formatNumber } from '../numbers.js';

type Probe = BracketFigure['probes'][number];

const ROW_HEIGHT = 26;

export function drawBracket({ domain, probes }: BracketFigure, width: number): Element {
  const [low, high] = domain;
  const at = { x: 'level', y: 'number' };
  const ended = (outcome: Probe['outcome']): Probe[] =>
    probes.filter((probe) => probe.outcome === outcome && probe.level !== null);
  const lifts = probes.filter(({ level, lifted }) => lifted !== undefined && lifted !== level);
  const bracket = {
    y: 'number',
    x1: (probe: Probe) => probe.alpha ?? low,
    x2: (probe: Probe) => probe.beta ?? high,
  };
  const closed = (probe: Probe): boolean => probe.alpha !== null && probe.beta !== null;
  const labelWidth = 8 * Math.max(7, formatNumber(high).length);

  return plot({
    width,
    height: 48 + ROW_HEIGHT * probes.length,
    marginLeft: 28,
    marginRight: labelWidth / 2,
    marginTop: 6,
    marginBottom: 42,
    x: {
      domain,
      grid: true,
      inset: 8,
      label: 'level of η',
      labelArrow: 'none',
      ticks: Math.max(2, Math.floor(width / (2 * labelWidth))),
      tickFormat: (value: number) => formatNumber(value, 6),
    },
    y: { type: 'point', domain: probes.map((probe) => probe.number), label: null, tickSize: 0 },
    marks: [
      ruleY(probes.filter(closed), { ...bracket, stroke: 'var(--bracket)', strokeWidth: 12 }),
      ruleY(
        probes.filter((probe) => !closed(probe)),
        { ...bracket, stroke: 'var(--bracket)', strokeWidth: 12, strokeDasharray: '3 3' },
      ),
      arrow(lifts, {
        x1: (probe: Probe) => probe.level ?? low,
        x2: 'lifted',
        y: 'number',
        stroke: 'var(--good)',
        strokeWidth: 2,
      }),
      dot(ended('found'), { ...at, r: 5, fill: 'var(--good)' }),
      dot(ended('empty'), { ...at, r: 5, symbol: 'times', stroke: 'var(--bad)', strokeWidth: 2.5 }),
      text(ended('unknown'), { ...at, text: () => '?', fontWeight: 'bold', fontSize: 16 }),
    ],
  });
}
