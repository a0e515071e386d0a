import { barX, plot, text } from '@observablehq/plot';
import { type BarsFigure, seriesColor } from '../figures/figure.js';

const ROW_HEIGHT = 48;

/** Each label stands above its bar, so that a long one fits on a phone. */
export function drawBars({ bars }: BarsFigure, width: number): Element {
  return plot({
    width,
    height: ROW_HEIGHT * bars.length,
    margin: 0,
    x: { axis: null, domain: [0, Math.max(...bars.map((bar) => bar.value)) || 1] },
    y: { axis: null, domain: bars.map((bar) => bar.label), padding: 0 },
    marks: [
      barX(bars, { x: 'value', y: 'label', fill: seriesColor(0), insetTop: 22, insetBottom: 8 }),
      text(bars, { y: 'label', text: 'label', frameAnchor: 'left', dy: -13, fontSize: 14 }),
    ],
  });
}
