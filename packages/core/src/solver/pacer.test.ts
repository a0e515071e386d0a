import { expect, it } from 'vitest';
import { Pacer } from './pacer.js';

it('lets the event loop run whenever a session pauses, so that a signal gets through', async () => {
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  let calls = 0;
  const session = {
    solve: ({ signal }) => ({
      status: 'limit',
      reason: signal.aborted ? 'aborted' : ++calls < 100 ? 'paused' : 'time',
    }),
  };
  const pacer = new Pacer({ signal: controller.signal });
  expect(await pacer.solve(session)).toEqual({ status: 'limit', reason: 'aborted' });
  expect(pacer.stopReason()).toBe('aborted');
});

it('stops at a deadline that has passed, and never without one', () => {
  expect(new Pacer({ deadline: 0 }).stopReason()).toBe('time');
  expect(new Pacer().stopReason()).toBeUndefined();
});
