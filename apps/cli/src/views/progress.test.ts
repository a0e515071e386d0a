import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { ProgressView } from './progress.js';

const standing = { seconds: 0, iterations: 1200, nodes: 1, cuts: 0, objective: 110, bound: 99, gap: 0.1 };

function watch(isTTY: boolean, columns: number, milliseconds: number) {
  const writes: string[] = [];
  const view = new ProgressView('title', { isTTY, columns, write: (text) => writes.push(text) });
  view.show({ type: 'bounds', ...standing });
  vi.advanceTimersByTime(milliseconds);
  view.close();
  return writes;
}

describe('ProgressView', () => {
  beforeEach(() => {
    vi.useFakeTimers();
    vi.stubEnv('TERM', 'xterm');
  });
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
  });

  it('redraws one line that fits the terminal, and erases it at the end', () => {
    expect(watch(true, 19, 200)).toEqual([
      '\r\x1b[K   0.1 s  best 110',
      '\r\x1b[K   0.2 s  best 110',
      '\r\x1b[K',
    ]);
  });

  it('writes plain lines elsewhere, ever more rarely', () => {
    const lines = watch(false, 0, 3_600_000);
    expect(lines[0]).toBe('   1.0 s  best 110  bound 99  gap 10%  1,200 iterations  1 node\n');
    expect(lines.length).toBeLessThan(100);
  });
});
