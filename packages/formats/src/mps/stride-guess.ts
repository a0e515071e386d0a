/** Each of a column's first entries is followed by itself, and all later ones as one series. */
const SERIES = 8;

/**
 * Guesses the row of the next entry, since checking a guess is far quicker than a search in a large table.
 * Programs write models in loops, so the k-th entries of neighbouring columns lie evenly spaced in the
 * rows, and so do the entries of one long column.
 */
export class StrideGuess {
  private readonly last = new Int32Array(SERIES);
  private readonly stride = new Int32Array(SERIES);
  private series = 0;

  next(entry: number): number {
    this.series = Math.min(entry, SERIES - 1);
    return this.last[this.series] + this.stride[this.series];
  }

  /** The row that the entry last asked about really had. */
  learn(row: number): void {
    this.stride[this.series] = row - this.last[this.series];
    this.last[this.series] = row;
  }
}
