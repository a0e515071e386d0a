import { parseModel } from '@benders-ts/formats';
import { expect, it } from 'vitest';
import { partitionProblem } from './chosen-master.js';

const problem = parseModel(
  `Minimize
 z: 5 open + 2 size[0] + a1 + a2 + b1 + b2
Subject To
 gate: size[0] - 9 open <= 0
 capA: a1 + a2 - size[0] <= 0
 needA: a1 + 2 a2 >= 4
 capB: b1 + b2 - size[0] <= 0
 needB: 3 b1 + b2 >= 5
Binary
 open
End`,
  { format: 'lp' },
);
const blocks = [
  ['capA', 'needA'],
  ['capB', 'needB'],
];
const blocksOf = (choice) => Array.from(partitionProblem(problem, choice).colBlock);

it('puts only the integer columns in the master by default', () => {
  expect(blocksOf(undefined)).toEqual([-1, 0, 0, 0, 0, 0]);
});

it.each([['size[0]'], ['size[*]'], ['s?ze*'], [/^size/g], [1]])('takes the master column %s', (selector) => {
  expect(blocksOf({ master: [selector] })).toEqual([-1, -1, 0, 0, 1, 1]);
});

it('moves a column that lies in two of the listed blocks to the master', () => {
  expect(blocksOf({ blocks })).toEqual([-1, -1, 0, 0, 1, 1]);
});

it.each([
  [{ master: ['height*'] }, /no column matches .*"height\*"/],
  [{ master: [6] }, /no column matches/],
  [{ blocks: [['capC']] }, /unknown row "capC"/],
  [{ blocks: [['capA'], ['capA']] }, /"capA" is in both block 1 and block 2/],
  [{ blocks, master: ['open'] }, /row "capB" links block 1 and block 2 through column "size\[0\]"/],
])('refuses %j', (choice, cause) => {
  expect(() => partitionProblem(problem, choice)).toThrow(cause);
});

it('refuses a row outside the blocks that holds columns of two', () => {
  const linked = parseModel('min\n a + b\nst\n ra: a >= 1\n rb: b >= 1\n both: a + b <= 5\nend', {
    format: 'lp',
  });
  expect(() => partitionProblem(linked, { blocks: [['ra'], ['rb']] })).toThrow(
    /row "both" links block 1 and block 2/,
  );
});
