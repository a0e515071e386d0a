import { expect, test } from 'vitest';
import { convergenceFigure } from './convergence.js';

const traceOf = (...pairs: (number | null)[][]) =>
  pairs.map(([objective, bound], step) => ({ seconds: step, iterations: step, objective, bound }));

test('a first bound that is far off does not flatten the rest', () => {
  const figure = convergenceFigure(traceOf([null, -1e9], [130, 80], [104, 95], [100, 100]), 'seconds');
  expect(figure?.y.domain).toEqual([77, 133]);
});

test('the axes hold still while later points are hidden', () => {
  const trace = traceOf([80, 90], [80, 89], [88, 88]);
  const [early, late] = [1, 3].map((shown) => convergenceFigure(trace, 'iterations', shown));
  expect(early?.series.map((series) => series.points)).toEqual([[[0, 80]], [[0, 90]]]);
  expect([early?.x, early?.y]).toEqual([late?.x, late?.y]);
});

test('a single value has an axis around it, and no value has no figure', () => {
  expect(convergenceFigure(traceOf([0, 0]), 'seconds')?.y.domain).toEqual([-0.06, 0.06]);
  expect(convergenceFigure(traceOf([null, null]), 'seconds')).toBeUndefined();
});
