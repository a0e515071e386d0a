import { readFileSync } from 'node:fs';

/**
 * A live process's peak resident memory, where Linux tells it. `getrusage` would start from the size
 * of the parent, which a process inherits when it is forked.
 */
export function peakMegabytes(pid: number): number | null {
  try {
    const kilobytes = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return kilobytes === undefined ? null : Number(kilobytes) / 1024;
  } catch {
    return null;
  }
}
