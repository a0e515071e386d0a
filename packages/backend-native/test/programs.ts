import {
  dot,
  dualBound,
  findViolations,
  fromRows,
  isImprovingRay,
  type LinearProgram,
  type LpOptimal,
  type LpResult,
  provesInfeasible,
  rowActivity,
  type SparseRow,
  toMinimization,
  transpose,
} from '@benders-ts/core/backend';
import { type DenseModel, toProblem } from '../../../test/support/models.js';
import type { Random } from '../../../test/support/random.js';

export const programOf = (model: DenseModel): LinearProgram => toMinimization(toProblem(model));

export interface Shape {
  rows: number;
  cols: number;
  /** The mean number of entries in a row. */
  perRow?: number;
  /** Rows and columns are multiplied by up to ten to this power, or divided. */
  spread?: number;
  /** Each column is in at most two rows, with opposite entries before scaling. */
  network?: boolean;
  /** Every column has two bounds. */
  boxed?: boolean;
}

/** Bounds of every kind around a value, which are often tight. */
export function boundsAround(random: Random, at: number, unit = 1): [number, number] {
  const below = at - unit * random.pick([0, 0, 1, 3]);
  const above = at + unit * random.pick([0, 1, 2, 5]);
  return random.pick<[number, number]>([
    [below, above],
    [below, above],
    [below, Infinity],
    [below, Infinity],
    [-Infinity, above],
    [at, at],
    random.chance(0.5) ? [-Infinity, Infinity] : [below, Infinity],
  ]);
}

/** Degenerate programs built around a hidden point and hidden duals, which now and then are spoilt. */
export class RandomPrograms {
  private readonly unit: Float64Array;
  private readonly point: Float64Array;

  constructor(
    private readonly random: Random,
    private readonly shape: Shape,
  ) {
    this.unit = Float64Array.from({ length: shape.cols }, () => this.factor());
    this.point = this.unit.map((unit) => unit * random.int(-3, 3));
  }

  row(): SparseRow {
    const { random, unit, shape } = this;
    const factor = this.factor();
    const index = Int32Array.from(unit.keys()).filter(() => random.chance((shape.perRow ?? 3) / shape.cols));
    const value = Float64Array.from(
      index,
      (j) => (factor / unit[j]) * random.pick([-7, -2, -1, -1, 1, 1, 3]),
    );
    return this.bounded(index, value, factor);
  }

  private nodes(): SparseRow[] {
    const { random, unit, shape } = this;
    const ends = Array.from(unit, () => [random.int(0, shape.rows), random.int(0, shape.rows)]);
    return Array.from({ length: shape.rows }, (_, i) => {
      const factor = this.factor();
      const sign = random.pick([-1, 1]);
      const index = Int32Array.from(unit.keys()).filter((j) => (ends[j][0] === i) !== (ends[j][1] === i));
      const value = Float64Array.from(index, (j) => ((ends[j][0] === i ? sign : -sign) * factor) / unit[j]);
      return this.bounded(index, value, factor);
    });
  }

  private bounded(index: Int32Array, value: Float64Array, factor: number): SparseRow {
    const { random, shape } = this;
    const miss = random.chance(0.3 / (shape.rows + 1)) ? factor * random.int(-30, 30) : 0;
    const at = rowActivity({ index, value, lower: 0, upper: 0 }, this.point) + miss;
    const [lower, upper] = boundsAround(random, at, factor);
    return { index, value, lower, upper };
  }

  colBounds(): Pick<LinearProgram, 'colLower' | 'colUpper'> {
    const { random, unit, shape } = this;
    const bounds = Array.from(this.point, (at, j) =>
      shape.boxed
        ? [at - unit[j] * random.int(0, 2), at + unit[j] * random.int(0, 2)]
        : boundsAround(random, at, unit[j]),
    );
    return {
      colLower: Float64Array.from(bounds, ([lower]) => lower),
      colUpper: Float64Array.from(bounds, ([, upper]) => upper),
    };
  }

  costs(rows: readonly SparseRow[], bounds: Pick<LinearProgram, 'colLower' | 'colUpper'>): Float64Array {
    const { random, unit } = this;
    const weight = (lower: number, upper: number) =>
      random.int(upper < Infinity ? -4 : 0, lower > -Infinity ? 4 : 0);
    const cost = unit.map((size, j) =>
      random.chance(0.4 / unit.length)
        ? random.int(-30, 30) / size
        : weight(bounds.colLower[j], bounds.colUpper[j]) / size,
    );
    for (const { index, value, lower, upper } of rows) {
      const dual = weight(lower, upper) / Math.abs(value[0] * unit[index[0]]);
      for (let k = 0; k < index.length; k++) cost[index[k]] += dual * value[k];
    }
    return cost.map((c, j) => (Math.abs(c * unit[j]) < 1e-9 ? 0 : c));
  }

  program(): LinearProgram {
    const rows = this.shape.network
      ? this.nodes()
      : Array.from({ length: this.shape.rows }, () => this.row());
    const bounds = this.colBounds();
    return { cost: this.costs(rows, bounds), ...bounds, ...fromRows(rows, this.shape.cols) };
  }

  private factor(): number {
    return 10 ** ((this.shape.spread ?? 0) * (2 * this.random.next() - 1));
  }
}

export const randomProgram = (random: Random, shape: Shape) => new RandomPrograms(random, shape).program();

/** What is wrong with a result, going by arithmetic on the program alone, or undefined. */
export function faultOf(program: LinearProgram, result: LpResult): string | undefined {
  if (result.status === 'infeasible')
    return provesInfeasible(program, result.farkas) ? undefined : 'Farkas ray';
  if (result.status === 'unbounded') return isImprovingRay(program, result.ray) ? undefined : 'primal ray';
  if (result.status !== 'optimal') return `${result.status}: ${result.reason}`;
  const { objective, x, rowDuals, reducedCosts } = result;
  const differ = (a: number, b: number, size = 0) =>
    !(Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(b), size));
  if (findViolations(program, x).length > 0) return 'point';
  if (differ(dot(program.cost, x), objective)) return 'objective';
  if (differ(dualBound(program, rowDuals), objective)) return 'duals';
  const expected = program.cost.slice();
  const sizes = program.cost.map(Math.abs);
  const { start, index, value } = transpose(program.matrix);
  rowDuals.forEach((dual, i) => {
    for (let k = start[i]; k < start[i + 1]; k++) {
      expected[index[k]] -= dual * value[k];
      sizes[index[k]] += Math.abs(dual * value[k]);
    }
  });
  return expected.some((d, j) => differ(reducedCosts[j], d, sizes[j])) ? 'reduced costs' : undefined;
}

export function optimumOf(result: LpResult): LpOptimal {
  if (result.status !== 'optimal') throw new Error(`expected an optimum, but the status is ${result.status}`);
  return result;
}

/** Each customer's shares add up to 1, and each source ships no more than its capacity. */
export function transportation(random: Random, sources: number, customers: number): LinearProgram {
  const place = () => [random.next(), random.next()];
  const sites = Array.from({ length: sources }, place);
  const demands = Array.from({ length: customers }, () => ({ at: place(), size: random.int(5, 35) }));
  const cost = demands.flatMap(({ at, size }) =>
    sites.map(([east, north]) => size * Math.hypot(east - at[0], north - at[1])),
  );
  const shares = demands.map((_, c) => ({
    index: Int32Array.from(sites, (_, s) => c * sources + s),
    value: new Float64Array(sources).fill(1),
    lower: 1,
    upper: 1,
  }));
  const capacities = sites.map((_, s) => ({
    index: Int32Array.from(demands, (_, c) => c * sources + s),
    value: Float64Array.from(demands, ({ size }) => size),
    lower: -Infinity,
    upper: (random.int(20, 50) * customers) / sources,
  }));
  return {
    cost: Float64Array.from(cost),
    colLower: new Float64Array(cost.length),
    colUpper: new Float64Array(cost.length).fill(1),
    ...fromRows([...shares, ...capacities], cost.length),
  };
}
