import { INTEGRALITY_TOLERANCE, type IntegerProgram } from '@benders-ts/core/backend';

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Triples of a column, its lower bound and its upper bound. */
export type BoundChanges = readonly number[];

/** The program's bounds, rounded inwards on the integer columns. Adding 0 turns −0 into 0. */
function wholeBounds({ colLower, colUpper, integer }: IntegerProgram): Box {
  return {
    lower: colLower.map((bound, j) => (integer[j] ? Math.ceil(bound - INTEGRALITY_TOLERANCE) + 0 : bound)),
    upper: colUpper.map((bound, j) => (integer[j] ? Math.floor(bound + INTEGRALITY_TOLERANCE) : bound)),
  };
}

/** The column bounds of the node in hand, with a trail by which changes are taken back. */
export class Domain implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Bounds that hold for every point still wanted, anywhere in the tree. */
  readonly global: Box;
  /** For each change, the column and the bounds that it had before. */
  readonly trail: number[] = [];

  constructor(program: IntegerProgram) {
    ({ lower: this.lower, upper: this.upper } = wholeBounds(program));
    this.global = { lower: this.lower.slice(), upper: this.upper.slice() };
  }

  /** A place on the trail, for `undo` and `changesSince`. */
  get mark(): number {
    return this.trail.length;
  }

  isFixed(col: number): boolean {
    return this.lower[col] === this.upper[col];
  }

  /** Intersects the column's bounds with these. If nothing would be left, changes nothing and says false. */
  tighten(col: number, lower: number, upper: number): boolean {
    const oldLower = this.lower[col];
    const oldUpper = this.upper[col];
    if (lower > oldUpper || upper < oldLower || lower > upper) return false;
    if (lower <= oldLower && upper >= oldUpper) return true;
    this.trail.push(col, oldLower, oldUpper);
    if (lower > oldLower) this.lower[col] = lower;
    if (upper < oldUpper) this.upper[col] = upper;
    return true;
  }

  apply(changes: BoundChanges): boolean {
    for (let k = 0; k < changes.length; k += 3) {
      if (!this.tighten(changes[k], changes[k + 1], changes[k + 2])) return false;
    }
    return true;
  }

  undo(mark: number): void {
    const { trail } = this;
    for (let k = trail.length - 3; k >= mark; k -= 3) {
      this.lower[trail[k]] = trail[k + 1];
      this.upper[trail[k]] = trail[k + 2];
    }
    trail.length = mark;
  }

  changesSince(mark: number): BoundChanges {
    const changes = this.trail.slice(mark);
    for (let k = 0; k < changes.length; k += 3) {
      changes[k + 1] = this.lower[changes[k]];
      changes[k + 2] = this.upper[changes[k]];
    }
    return changes;
  }

  /** Goes back to the global bounds. */
  reset(): void {
    this.lower.set(this.global.lower);
    this.upper.set(this.global.upper);
    this.trail.length = 0;
  }

  /** Declares the present bounds to hold in the whole tree. */
  makeGlobal(): void {
    this.global.lower.set(this.lower);
    this.global.upper.set(this.upper);
  }
}
