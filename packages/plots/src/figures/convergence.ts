import { formatNumber } from '../numbers.js';
import type { TracePoint } from '../trace.js';
import type { Point, StepsFigure } from './figure.js';

/** Below this share of their size, two values differ only by rounding. */
const ROUNDING = 1e-9;

/**
 * The range worth showing. The first bounds of a run can be off by orders of magnitude, and would
 * flatten the rest, so values much farther from the end than most are left outside.
 */
function closeUp(values: readonly number[], ends: readonly number[]): [number, number] {
  const middle = (ends[0] + ends[ends.length - 1]) / 2;
  const distances = values.map((value) => Math.abs(value - middle)).sort((a, b) => a - b);
  const reach = Math.max(Math.abs(middle) / 2, 4 * distances[distances.length >> 1]);
  const near = [...ends, ...values.filter((value) => Math.abs(value - middle) <= reach)];
  const [low, high] = [Math.min(...near), Math.max(...near)];
  const size = Math.max(1, Math.abs(middle));
  const margin = 0.06 * (high - low > ROUNDING * size ? high - low : size);
  return [low - margin, high + margin];
}

/** The two bounds closing, or undefined if there never was one. `shown` hides the rest, on the same axes. */
export function convergenceFigure(
  trace: readonly TracePoint[],
  along: 'seconds' | 'iterations',
  shown = trace.length,
): StepsFigure | undefined {
  const line = (points: readonly TracePoint[], key: 'objective' | 'bound'): Point[] =>
    points.flatMap((point): Point[] => (point[key] === null ? [] : [[point[along], point[key]]]));
  const values = [line(trace, 'objective'), line(trace, 'bound')].map((points) => points.map(([, y]) => y));
  const ends = values.flatMap((series) => series.slice(-1));
  if (ends.length === 0) return undefined;

  const past = trace.slice(0, shown);
  const now = past.at(-1);
  const extent = trace[trace.length - 1][along];
  return {
    kind: 'steps',
    label: `Best point ${formatNumber(now?.objective)} and proven bound ${formatNumber(now?.bound)}, by ${along}`,
    x: { title: along, domain: [0, extent || 1], scale: along === 'iterations' ? 'whole' : undefined },
    y: { title: 'objective', domain: closeUp(values.flat(), ends) },
    series: [
      { name: 'Best point', points: line(past, 'objective') },
      { name: 'Proven bound', points: line(past, 'bound') },
    ],
  };
}
