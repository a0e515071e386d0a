import { type IntegerProgram, rowsOf, type SparseRow } from '@benders-ts/core/backend';
import { Row, type RowOrigin } from './relaxation/row.js';
import { withWholeBounds } from './whole-numbers.js';

/** The program, and what the search reads off it once. */
export class Model {
  readonly cols: number;
  readonly integerCols: Int32Array;
  /** How many rows can break when a column falls, and when it rises. */
  readonly downLocks: Int32Array;
  readonly upLocks: Int32Array;
  /**
   * 1 for a continuous column that costs something and that rows bound only from below, as cuts do
   * a Benders θ. Given the other columns, its best value is the largest of those bounds.
   */
  readonly epigraph: Uint8Array;
  /** Whether every continuous column is such a column, or fixed. */
  readonly integersDecide: boolean;
  readonly rows: readonly Row[];

  constructor(readonly program: IntegerProgram) {
    const { cost, integer, matrix, rowLower, rowUpper, colLower, colUpper } = program;
    this.cols = cost.length;
    this.downLocks = new Int32Array(this.cols);
    this.upLocks = new Int32Array(this.cols);
    this.epigraph = new Uint8Array(this.cols);
    this.integersDecide = true;
    const integerCols: number[] = [];
    for (let j = 0; j < this.cols; j++) {
      for (let k = matrix.start[j]; k < matrix.start[j + 1]; k++) {
        const [below, above] =
          matrix.value[k] > 0 ? [this.downLocks, this.upLocks] : [this.upLocks, this.downLocks];
        if (rowLower[matrix.index[k]] > -Infinity) below[j]++;
        if (rowUpper[matrix.index[k]] < Infinity) above[j]++;
      }
      if (integer[j]) integerCols.push(j);
      else if (cost[j] > 0 && this.upLocks[j] === 0) this.epigraph[j] = 1;
      else if (colLower[j] < colUpper[j]) this.integersDecide = false;
    }
    this.integerCols = Int32Array.from(integerCols);
    this.rows = rowsOf(program).map((row) => this.toRow(withWholeBounds(row, integer), 'program'));
  }

  toRow(row: SparseRow, origin: RowOrigin): Row {
    return new Row(row, origin, this.epigraph);
  }
}
