import { type Limits, Pacer } from '@benders-ts/core/backend';
import { LIMITS_MS } from './timing.js';

/** What `work` gives, or undefined if a limit comes first. The work itself goes on. */
export async function withinLimits<T>(work: Promise<T>, limits: Limits): Promise<T | undefined> {
  const pacer = new Pacer(limits);
  let timer: NodeJS.Timeout | undefined;
  const stopped = new Promise<undefined>((resolve) => {
    timer = setInterval(() => pacer.stopReason() && resolve(undefined), LIMITS_MS);
  });
  try {
    return await Promise.race([work, stopped]);
  } finally {
    clearInterval(timer);
  }
}

/** The same limits, but ending this long from now at the latest. */
export function atMost(ms: number, { deadline = Infinity, signal }: Limits = {}): Limits {
  return { deadline: Math.min(deadline, performance.now() + ms), signal };
}

/** For a command whose loss a later tick makes good. */
export function ignoreFailure(): void {}
