import { expect, it } from 'vitest';
import { seeded } from '../../../../test/support/random.js';
import { NodeQueue } from './node-queue.js';

const node = (bound: number, depth = 0) => ({
  bound,
  depth,
  path: undefined,
  origin: undefined,
  basis: undefined,
});
const drain = (queue: NodeQueue) => Array.from({ length: queue.size }, () => queue.pop());

it('gives the least bound first', () => {
  const queue = new NodeQueue(true);
  for (const bound of seeded(1).permutation(100)) queue.push(node(bound));
  expect(drain(queue).map((next) => next?.bound)).toEqual([...Array(100).keys()]);
  expect(queue.bound).toBe(Infinity);
});

it.each([
  [true, [3, 2, 1]],
  [false, [1, 2, 3]],
])('breaks ties by depth, deepest first: %s', (deepestFirst, depths) => {
  const queue = new NodeQueue(deepestFirst);
  for (const depth of [2, 3, 1]) queue.push(node(0, depth));
  expect(drain(queue).map((next) => next?.depth)).toEqual(depths);
});

it('goes depth first once it is full, and still knows the least bound', () => {
  const queue = new NodeQueue(true, 2);
  for (const bound of [5, 4, 1, 9]) queue.push(node(bound));
  expect(queue.bound).toBe(1);
  expect(queue.toArray()).toHaveLength(4);
  expect(drain(queue).map((next) => next?.bound)).toEqual([9, 1, 4, 5]);
});
