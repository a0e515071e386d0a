import type { Problem } from '@benders-ts/core';
import { fromRows, type SparseRow } from '@benders-ts/core/backend';

export type Term = readonly [coefficient: number, column: number];

/** Collects the columns and rows of a minimisation. */
export class Builder {
  private readonly columns: { name: string; cost: number; lower: number; upper: number; whole: number }[] =
    [];
  private readonly rows: SparseRow[] = [];
  private readonly rowNames: string[] = [];

  integer(name: string, cost: number, upper: number): number {
    return this.columns.push({ name, cost, lower: 0, upper, whole: 1 }) - 1;
  }

  continuous(name: string, cost: number, lower = 0): number {
    return this.columns.push({ name, cost, lower, upper: Infinity, whole: 0 }) - 1;
  }

  row(name: string, terms: readonly Term[], relation: '<=' | '=' | '>=', rhs: number): void {
    const nonzero = terms.filter(([coefficient]) => coefficient !== 0);
    this.rowNames.push(name);
    this.rows.push({
      index: Int32Array.from(nonzero, ([, column]) => column),
      value: Float64Array.from(nonzero, ([coefficient]) => coefficient),
      lower: relation === '<=' ? -Infinity : rhs,
      upper: relation === '>=' ? Infinity : rhs,
    });
  }

  problem(): Problem {
    const { columns, rows, rowNames } = this;
    return {
      sense: 'min',
      offset: 0,
      cost: Float64Array.from(columns, (column) => column.cost),
      colLower: Float64Array.from(columns, (column) => column.lower),
      colUpper: Float64Array.from(columns, (column) => column.upper),
      integer: Uint8Array.from(columns, (column) => column.whole),
      colNames: columns.map((column) => column.name),
      rowNames,
      ...fromRows(rows, columns.length),
    };
  }
}
