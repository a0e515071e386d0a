import { expect, test } from 'vitest';
import { Trace } from './trace.js';

const bounds = (step: number, objective: number | null, bound: number | null) =>
  ({
    type: 'bounds',
    seconds: step,
    iterations: step,
    nodes: 0,
    cuts: 0,
    gap: null,
    objective,
    bound,
  }) as const;

test('keeps the moments at which a bound moved, and the last one', () => {
  const trace = new Trace();
  trace.add({ type: 'warning', message: 'not a bound' });
  const events = [
    bounds(0, null, null),
    bounds(1, null, 3),
    bounds(2, null, 3),
    bounds(3, 9, 3),
    bounds(4, 9, 3),
  ];
  for (const event of events) trace.add(event);
  expect(trace.points.map((point) => point.seconds)).toEqual([1, 3, 4]);
});

test('thins a long run evenly, and keeps both its ends', () => {
  const trace = new Trace();
  for (let step = 0; step < 100_000; step++) trace.add(bounds(step, 1e6, step));
  const times = trace.points.map((point) => point.seconds);
  expect(times.length).toBeLessThanOrEqual(400);
  expect([times[0], times.at(-1)]).toEqual([0, 99_999]);
  expect(Math.max(...times.slice(1).map((time, index) => time - times[index]))).toBeLessThan(1000);
});
