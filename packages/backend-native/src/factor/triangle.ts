import { copied, grown, NO_FLOATS, NO_INTEGERS } from '../matrix/growth.js';
import { PackedLists } from '../matrix/packed-lists.js';
import type { WorkVector } from '../matrix/work-vector.js';
import { DROP_TOLERANCE } from '../tolerances.js';

/** Above this share of nonzeros, visiting every pivot is quicker than keeping track of which to visit. */
const DENSE = 0.25;

/** One bit for each rank that a sparse solve has yet to visit. All are 0 between solves. */
let pending = NO_INTEGERS;

/**
 * A matrix that is triangular when its pivots are taken in order of rank. A column is named after the
 * row of its pivot. A row without a rank is a row of the identity.
 */
export class Triangle {
  /** The entries off the diagonal, stored both ways. */
  readonly columns = new PackedLists();
  readonly rows = new PackedLists();
  diagonal = NO_FLOATS;
  /** The row of each rank, or −1 where a pivot has since moved to the end. */
  order = NO_INTEGERS;
  /** The rank of each row, or −1. */
  rank = NO_INTEGERS;
  ranks = 0;

  /** Becomes the identity. */
  reset(size: number): void {
    this.ranks = 0;
    this.columns.reset(0);
    this.rows.reset(0);
    this.extend(size);
  }

  /** Borders the matrix with rows and columns of the identity. */
  extend(size: number): void {
    this.rank = grown(this.rank, size).fill(-1, this.rows.count, size);
    this.diagonal = grown(this.diagonal, size);
    this.columns.extend(size);
    this.rows.extend(size);
  }

  /** Gives a row the last rank. */
  append(row: number, pivot: number): void {
    if (this.rank[row] >= 0) this.order[this.rank[row]] = -1;
    if (this.ranks === this.order.length) this.order = grown(this.order, this.ranks + 16);
    this.order[this.ranks] = row;
    this.rank[row] = this.ranks++;
    this.diagonal[row] = pivot;
  }

  copy(source: Triangle): void {
    this.columns.copy(source.columns);
    this.rows.copy(source.rows);
    this.diagonal = copied(this.diagonal, source.diagonal, source.rows.count);
    this.rank = copied(this.rank, source.rank, source.rows.count);
    this.order = copied(this.order, source.order, source.ranks);
    this.ranks = source.ranks;
  }

  /**
   * Solves in place with the matrix (`lists` is `columns`) or its transpose (`rows`). The ranks are
   * visited upwards if `step` is 1 and downwards if it is −1.
   */
  solve(lists: PackedLists, step: number, vector: WorkVector): void {
    if (this.ranks === 0) return;
    if (pending.length <= this.ranks >> 5) pending = grown(pending, (this.ranks >> 5) + 1);
    if (vector.density > DENSE) this.solveDense(lists, step, vector);
    else this.solveSparse(lists, step, vector);
  }

  private solveDense({ start, end, index, value }: PackedLists, step: number, vector: WorkVector): void {
    const { order, rank, diagonal, ranks } = this;
    const { values, index: listed } = vector;
    let count = 0;
    for (let k = 0, last = vector.count; k < last; k++) {
      listed[count] = listed[k];
      count += rank[listed[k]] >>> 31;
    }
    for (let left = ranks, at = step > 0 ? 0 : ranks - 1; left > 0; left--, at += step) {
      const row = order[at];
      if (row < 0 || values[row] === 0) continue;
      const x = values[row] / diagonal[row];
      if (Math.abs(x) > DROP_TOLERANCE) {
        values[row] = x;
        listed[count++] = row;
        const last = end[row];
        let k = start[row];
        if (((last - k) & 1) !== 0) values[index[k]] -= x * value[k++];
        for (; k < last; k += 2) {
          values[index[k]] -= x * value[k];
          values[index[k + 1]] -= x * value[k + 1];
        }
      } else values[row] = 0;
    }
    vector.count = count;
  }

  /** Visits only the nonzeros, in the order that `solveDense` would, at one word's cost for 32 zeros. */
  private solveSparse({ start, end, index, value }: PackedLists, step: number, vector: WorkVector): void {
    const { order, rank, diagonal } = this;
    const { values, index: listed } = vector;
    const bits = pending;
    let count = 0;
    for (let k = 0, last = vector.count; k < last; k++) {
      const at = rank[listed[k]];
      if (at < 0) listed[count++] = listed[k];
      else bits[at >> 5] |= 1 << at;
    }
    const words = (this.ranks >> 5) + 1;
    for (let left = words, w = step > 0 ? 0 : words - 1; left > 0; left--, w += step) {
      for (let word = bits[w]; word !== 0; word = bits[w]) {
        const bit = 31 - Math.clz32(step > 0 ? word & ~((word - 1) | 0) : word);
        bits[w] = word ^ (1 << bit);
        const row = order[(w << 5) + bit];
        const x = values[row] / diagonal[row];
        if (Math.abs(x) > DROP_TOLERANCE) {
          values[row] = x;
          listed[count++] = row;
          for (let k = start[row], last = end[row]; k < last; k++) {
            const i = index[k];
            values[i] -= x * value[k];
            bits[rank[i] >> 5] |= 1 << rank[i];
          }
        } else values[row] = 0;
      }
    }
    vector.count = count;
  }
}
