import type { GroupResult } from '@benders-ts/benders/evaluator';
import { describe, expect, it } from 'vitest';
import { toProblem } from '../../../../test/support/models.js';
import {
  decodeParcel,
  decodeReply,
  encode,
  encodeReply,
  resultsOf,
  resultsReply,
  senderOf,
} from './messages.js';

describe('a workload', () => {
  const program = toProblem({ cols: [{ cost: 1 }, { cost: 2 }], rows: [{ terms: [1, 1], lower: 1 }] });
  const send = (groups: unknown[]) =>
    decodeParcel(encode({ masterCols: 1, groups, later: -Infinity } as never));

  it('keeps its infinities, its holes, what it shares and fields that are new', () => {
    const groups = Object.assign(new Array(3), { 0: { program }, 2: { program } });
    const workload = send(groups) as unknown as { groups: typeof groups; later: number };
    expect([workload.later, Object.keys(workload.groups)]).toEqual([-Infinity, ['0', '2']]);
    expect(workload.groups[0].program).toEqual(program);
    expect(workload.groups[0].program).toBe(workload.groups[2].program);
  });

  it.each([
    [{ rows: -1 }],
    [{ cols: 2 ** 30 }],
    [{ start: Int32Array.of(0, 2, 1) }],
    [{ start: Int32Array.of(0, 1, 2 ** 30) }],
    [{ index: Int32Array.of(0, 1) }],
    [{ value: Float64Array.of(1, NaN) }],
    [{ value: [1, 1] }],
  ])('is refused with a matrix that has %j', (change) => {
    expect(() => send([{ deep: [{ ...program.matrix, ...change }] }])).toThrow(/malformed matrix/);
  });

  it.each([[{ cost: new Float64Array(1) }], [{ rowUpper: Float64Array.of(NaN) }], [{ matrix: null }]])(
    'is refused with a program that has %j',
    (change) => {
      expect(() => send([{ ...program, ...change }])).toThrow(/do not fit its matrix/);
    },
  );
});

describe('a reply', () => {
  const request = { groups: Int32Array.of(0), point: new Float64Array(2), core: new Float64Array(2) };
  const cut = { index: Int32Array.of(0, 1), value: Float64Array.of(2, 1), lower: 3, upper: Infinity };
  const result = (change = {}): GroupResult => ({
    status: 'optimal',
    value: 1,
    cuts: [{ ...cut, ...change }],
  });
  const receive = (results: GroupResult[]) =>
    resultsOf(decodeReply(encodeReply('me', resultsReply(0, results))) as never, request);

  it('carries its sender and its results', () => {
    expect(senderOf(encodeReply('box-1', resultsReply(0, [])))).toBe('box-1');
    expect(receive([{ ...result(), bound: -Infinity }])).toEqual([{ ...result(), bound: -Infinity }]);
  });

  it.each([
    ['too many results', [result(), result()]],
    ['a column that the master lacks', [result({ index: Int32Array.of(0, 2) })]],
    ['a coefficient that is not a number', [result({ value: Float64Array.of(NaN, 1) })]],
  ])('is refused with %s', (_, results) => {
    expect(() => receive(results)).toThrow(/do not fit the round/);
  });
});
