import { FEASIBILITY_TOLERANCE } from '@benders-ts/core/backend';
import type { Model } from '../model.js';
import type { Row } from '../relaxation/row.js';
import { LARGEST_WHOLE, ROUNDING } from '../tolerances.js';
import type { Domain } from './domain.js';

/** Two rows can push the bounds of unbounded columns up for ever, so a call reads each about this often. */
const VISITS_PER_ROW = 10;

/**
 * Tightens bounds by the program's rows: a term can take no more than the slack that is left when
 * all the others are at their least. Continuous columns are only ever fixed, as other bounds on
 * them would make the LP degenerate and tell it nothing new.
 */
export class Propagator {
  /** Entries read so far. */
  work = 0;
  private readonly queue: number[] = [];
  private readonly queued: Uint8Array;

  constructor(
    private readonly model: Model,
    private readonly domain: Domain,
    private readonly enabled: boolean,
  ) {
    // A row that an unbounded θ can always meet implies nothing. It stays marked, and is never read.
    const { colUpper } = model.program;
    this.queued = Uint8Array.from(model.rows, ({ key }) => (key >= 0 && colUpper[key] === Infinity ? 1 : 0));
  }

  /** Reads every row. False if the box holds no point. */
  propagateAll(): boolean {
    if (!this.enabled) return true;
    for (let i = 0; i < this.queued.length; i++) this.enqueue(i);
    return this.propagate(this.domain.mark);
  }

  /** Draws the consequences of the changes since `mark`. False if the box holds no point. */
  propagate(mark: number): boolean {
    if (!this.enabled) return true;
    const { queue, queued, domain } = this;
    const { rows } = this.model;
    const visits = VISITS_PER_ROW * (rows.length + 10);
    let seen = mark;
    let head = 0;
    let feasible = true;
    while (feasible && head < visits) {
      for (; seen < domain.trail.length; seen += 3) this.enqueueRowsOf(seen);
      if (head === queue.length) break;
      const row = rows[queue[head]];
      queued[queue[head++]] = 0;
      feasible =
        (row.upper === Infinity || this.tightenBy(row, 1, row.upper)) &&
        (row.lower === -Infinity || this.tightenBy(row, -1, -row.lower));
    }
    for (; head < queue.length; head++) queued[queue[head]] = 0;
    queue.length = 0;
    return feasible;
  }

  private enqueue(row: number): void {
    if (this.queued[row]) return;
    this.queued[row] = 1;
    this.queue.push(row);
  }

  /** Enqueues the rows that lose slack by the change at this place on the trail. */
  private enqueueRowsOf(place: number): void {
    const { trail, lower, upper } = this.domain;
    const { matrix, rowLower, rowUpper } = this.model.program;
    const col = trail[place] | 0;
    const raised = lower[col] > trail[place + 1];
    const lowered = upper[col] < trail[place + 2];
    for (let k = matrix.start[col]; k < matrix.start[col + 1]; k++) {
      const row = matrix.index[k];
      const positive = matrix.value[k] > 0;
      if (
        ((positive ? raised : lowered) && rowUpper[row] < Infinity) ||
        ((positive ? lowered : raised) && rowLower[row] > -Infinity)
      ) {
        this.enqueue(row);
      }
    }
  }

  /** Applies sign · row ≤ limit. */
  private tightenBy({ index, value }: Row, sign: number, limit: number): boolean {
    const { domain } = this;
    const { lower, upper } = domain;
    const { integer } = this.model.program;
    this.work += index.length;
    let slack = limit;
    let size = 0;
    let widest = 0;
    let unbounded = -1;
    for (let k = 0; k < index.length; k++) {
      const j = index[k];
      const a = sign * value[k];
      if (a === 0) continue;
      const least = a * (a > 0 ? lower[j] : upper[j]);
      if (least === -Infinity) {
        if (unbounded >= 0) return true;
        unbounded = k;
      } else {
        slack -= least;
        size += Math.abs(least);
      }
      const width = Math.abs(a) * (upper[j] - lower[j]);
      if (width > widest) widest = width;
    }
    const room = slack + FEASIBILITY_TOLERANCE + ROUNDING * size;
    if (unbounded >= 0) {
      const j = index[unbounded];
      const a = sign * value[unbounded];
      if (!integer[j] || Math.abs(room / a) > LARGEST_WHOLE) return true;
      return a > 0
        ? domain.tighten(j, -Infinity, Math.floor(room / a))
        : domain.tighten(j, Math.ceil(room / a) + 0, Infinity);
    }
    if (room < 0) return false;
    if (widest <= room) return true;
    for (let k = 0; k < index.length; k++) {
      const j = index[k];
      const a = sign * value[k];
      if (!(Math.abs(a) * (upper[j] - lower[j]) > room) || (!integer[j] && slack !== 0)) continue;
      const reach = integer[j] ? Math.floor(room / Math.abs(a)) : 0;
      if (reach > LARGEST_WHOLE) continue;
      if (a > 0) domain.tighten(j, lower[j], lower[j] + reach);
      else domain.tighten(j, upper[j] - reach, upper[j]);
    }
    return true;
  }
}
