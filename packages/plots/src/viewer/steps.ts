import { dot, line, plot, pointer, type ScaleOptions, tip } from '@observablehq/plot';
import { type Axis, type StepsFigure, seriesColor } from '../figures/figure.js';
import { formatNumber, formatPercent } from '../numbers.js';

/** A series with more points than this is a line alone. */
const MOST_DOTS = 40;
/** Pixels for a digit of a tick label. */
const DIGIT_WIDTH = 7.5;

function formatter({ scale }: Axis): (value: number) => string {
  return scale === 'percent' ? formatPercent : formatNumber;
}

function scaleOptions(axis: Axis, ticks: number): ScaleOptions {
  const { title, domain, scale } = axis;
  const common = { label: title, labelArrow: 'none', domain, ticks } as const;
  if (scale === 'log') return { ...common, type: 'log', tickFormat: '~g' };
  const room = scale === 'whole' && domain ? Math.min(ticks, domain[1] - domain[0]) : ticks;
  return { ...common, type: 'linear', ticks: room, tickFormat: (value: number) => formatter(axis)(value) };
}

export function drawSteps({ x, y, series }: StepsFigure, width: number): Element {
  const data = series.map(({ name, points }) => points.map(([x, y]) => ({ x, y, name })));
  const within = (value: number): boolean => !y.domain || (value >= y.domain[0] && value <= y.domain[1]);
  const visible = data.map((points) => points.filter((point) => within(point.y)));
  const [low, high] = y.domain ?? [0, 1];
  const decimals = Math.max(0, Math.ceil(1 - Math.log10(high - low)));
  const digits = Math.max(4, ...[low, high].map((end) => end.toFixed(Math.min(decimals, 6)).length));

  return plot({
    width,
    height: Math.min(300, Math.max(220, 0.5 * width)),
    marginLeft: 16 + DIGIT_WIDTH * digits,
    marginTop: 28,
    marginBottom: 40,
    x: { ...scaleOptions(x, Math.max(2, Math.floor(width / 110))), insetRight: 6 },
    y: { ...scaleOptions(y, 5), grid: true, inset: 4 },
    marks: [
      data.map((points, index) =>
        line(points, {
          x: 'x',
          y: 'y',
          curve: 'step-after',
          stroke: seriesColor(index),
          strokeWidth: 2,
          clip: true,
        }),
      ),
      visible.map((points, index) =>
        points.length > MOST_DOTS ? null : dot(points, { x: 'x', y: 'y', r: 3, fill: seriesColor(index) }),
      ),
      tip(
        visible.flat(),
        pointer({
          x: 'x',
          y: 'y',
          title: (point) =>
            `${point.name}\n${y.title}: ${formatter(y)(point.y)}\n${x.title}: ${formatter(x)(point.x)}`,
        }),
      ),
    ],
  });
}
