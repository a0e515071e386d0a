// Requests and results as two flat arrays, which cross to a thread or a machine as fast as memory copies.
import type { SparseRow } from '@benders-ts/core/backend';
import { SLAB } from '../cuts/cut-writer.js';
import type { GroupResult, RoundRequest } from './evaluator.js';

/** The arrays have the same length, and a slot is one position in both. */
export interface Slots {
  readonly integers: Int32Array;
  readonly numbers: Float64Array;
}

export interface Packed extends Slots {
  /** The fields that have no slot, as plain data. Most rounds have none. */
  readonly rest?: unknown;
}

/** Gives the space to pack into, which may hold anything beforehand. */
export type Allocate = (slots: number) => Slots;

function newSlots(slots: number): Slots {
  return { integers: new Int32Array(slots), numbers: new Float64Array(slots) };
}

const REQUEST_HEAD = 4;
const [RAY, COSTLESS, DETAIL] = [1, 2, 4];

function hasValues(fields: object): boolean {
  return Object.values(fields).some((value) => value !== undefined);
}

/** Integers: the switches, the three lengths, the groups. Numbers: the point, the core. */
export function packRequest(request: RoundRequest, allocate: Allocate): Packed {
  const { groups, point, core, ray, costless, detail, ...rest } = request;
  const { integers, numbers } = allocate(Math.max(REQUEST_HEAD + groups.length, point.length + core.length));
  integers[0] = (ray ? RAY : 0) | (costless ? COSTLESS : 0) | (detail ? DETAIL : 0);
  integers[1] = groups.length;
  integers[2] = point.length;
  integers[3] = core.length;
  integers.set(groups, REQUEST_HEAD);
  numbers.set(point);
  numbers.set(core, point.length);
  return { integers, numbers, rest: hasValues(rest) ? rest : undefined };
}

/** The request reads the packed arrays in place, so it lasts until they are written again. */
export function unpackRequest({ integers, numbers, rest }: Packed): RoundRequest {
  const [switches, groups, point, core] = integers;
  return {
    groups: integers.subarray(REQUEST_HEAD, REQUEST_HEAD + groups),
    point: numbers.subarray(0, point),
    core: numbers.subarray(point, point + core),
    ray: (switches & RAY) !== 0,
    costless: (switches & COSTLESS) !== 0,
    detail: (switches & DETAIL) !== 0,
    ...(rest as object | undefined),
  };
}

const STATUSES: readonly GroupResult['status'][] = [
  'optimal',
  'infeasible',
  'unbounded',
  'stopped',
  'failed',
];

/** The position of a result, and its fields that have no slot. */
type Extra = [number, Record<string, unknown>];

function extraOf(result: GroupResult): Extra[1] | undefined {
  let extra: Extra[1] | undefined;
  for (const key in result) {
    if (key === 'status' || key === 'value' || key === 'cuts') continue;
    const value = result[key as keyof GroupResult];
    if (value === undefined) continue;
    extra ??= {};
    extra[key] = value;
  }
  return extra;
}

/**
 * As (integer, number), a result takes the slots (status, value) and (count of cuts, 0). Each of its cuts
 * then takes (count of terms, lower), (0, upper), and (column, coefficient) for each term.
 */
export function packResults(results: readonly GroupResult[], allocate: Allocate = newSlots): Packed {
  let slots = 2 * results.length;
  for (const { cuts } of results) for (const cut of cuts) slots += 2 + cut.index.length;
  const { integers, numbers } = allocate(slots);
  const extras: Extra[] = [];
  let at = 0;
  const put = (integer: number, number: number): void => {
    integers[at] = integer;
    numbers[at++] = number;
  };
  results.forEach((result, position) => {
    put(STATUSES.indexOf(result.status), result.value);
    put(result.cuts.length, 0);
    for (const { index, value, lower, upper } of result.cuts) {
      put(index.length, lower);
      put(0, upper);
      integers.set(index, at);
      numbers.set(value, at);
      at += index.length;
    }
    const extra = extraOf(result);
    if (extra) extras.push([position, extra]);
  });
  return { integers, numbers, rest: extras.length > 0 ? extras : undefined };
}

/** Copies cuts out a slab at a time, so that one which is kept does not keep its whole round in memory. */
class CutReader {
  private slab = newSlots(0);
  private slabStart = 0;

  constructor(private readonly packed: Slots) {}

  /** The cut whose first slot is `at`. Cuts are read in order. */
  read(at: number): SparseRow {
    const { integers, numbers } = this.packed;
    const first = at + 2;
    const end = first + integers[at];
    if (!(first <= end && end <= integers.length)) throw new RangeError('a packed cut overruns its message');
    if (end > this.slabStart + this.slab.integers.length) {
      const slabEnd = Math.max(end, first + SLAB);
      this.slab = {
        integers: new Int32Array(integers.subarray(first, slabEnd)),
        numbers: new Float64Array(numbers.subarray(first, slabEnd)),
      };
      this.slabStart = first;
    }
    const { slab, slabStart } = this;
    return {
      index: slab.integers.subarray(first - slabStart, end - slabStart),
      value: slab.numbers.subarray(first - slabStart, end - slabStart),
      lower: numbers[at],
      upper: numbers[at + 1],
    };
  }
}

/** The results share no memory with the packed arrays. Throws if those do not hold results. */
export function unpackResults(packed: Packed): GroupResult[] {
  const { integers, numbers } = packed;
  const reader = new CutReader(packed);
  const results: GroupResult[] = [];
  for (let at = 0; at < integers.length; ) {
    const status = STATUSES[integers[at]];
    if (!status) throw new RangeError('a packed result has no status');
    const cuts: SparseRow[] = [];
    results.push({ status, value: numbers[at], cuts });
    const count = integers[at + 1];
    for (at += 2; cuts.length < count; at += 2 + integers[at]) cuts.push(reader.read(at));
  }
  for (const [position, extra] of (packed.rest ?? []) as Extra[]) {
    results[position] = { ...extra, ...results[position] };
  }
  return results;
}
