import { frame, plot, rect } from '@observablehq/plot';
import { type MatrixFigure, seriesColor } from '../figures/figure.js';
import { quantity } from '../numbers.js';

export function drawMatrix({ rows, cols, grid: [height, width], runs }: MatrixFigure, room: number): Element {
  const side = Math.min(room, 480);
  const margin = 24;
  const axis = { ticks: [], labelAnchor: 'center', labelArrow: 'none', labelOffset: margin - 2 } as const;
  return plot({
    width: side,
    height: margin + (side - margin) * Math.min(1, Math.max(0.3, height / width)),
    margin: 1,
    marginLeft: margin,
    marginTop: margin,
    x: { ...axis, domain: [0, width], axis: 'top', label: quantity(cols, 'column') },
    y: { ...axis, domain: [height, 0], label: quantity(rows, 'row') },
    color: { type: 'identity' },
    marks: [
      frame({ stroke: 'var(--rule)' }),
      rect(runs, {
        x1: ([, from]) => from,
        x2: ([, , to]) => to,
        y1: ([row]) => row,
        y2: ([row]) => row + 1,
        fill: ([, , , group]) => seriesColor(group),
        shapeRendering: 'crispEdges',
      }),
    ],
  });
}
