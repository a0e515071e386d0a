import type { ProgressEvent, Standing } from '@benders-ts/benders';

export type TracePoint = Pick<Standing, 'seconds' | 'iterations' | 'objective' | 'bound'>;

/** More points than a plot has room for. */
const MOST_POINTS = 400;

/** The two bounds over a run, in bounded memory however many events there are. */
export class Trace {
  private kept: TracePoint[] = [];
  private latest: TracePoint | undefined;
  /** Of the changes of a bound, one in `stride` is kept. */
  private stride = 1;
  private changes = 0;

  /** Takes any progress event, and at the end the result. */
  add(event: ProgressEvent | Standing): void {
    if ('type' in event && event.type !== 'bounds' && event.type !== 'iteration') return;
    const { seconds, iterations, objective, bound } = event;
    const improved = objective !== (this.latest?.objective ?? null);
    const moved = improved || bound !== (this.latest?.bound ?? null);
    this.latest = { seconds, iterations, objective, bound };
    if (!moved || (this.changes++ % this.stride !== 0 && !improved)) return;
    this.kept.push(this.latest);
    if (this.kept.length < MOST_POINTS) return;
    this.kept = this.kept.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  get points(): TracePoint[] {
    const { kept, latest } = this;
    return latest === undefined || latest === kept.at(-1) ? [...kept] : [...kept, latest];
  }
}
