import { expect, test } from 'vitest';
import { seeded } from '../../../../test/support/random.js';
import { PackedLists } from './packed-lists.js';

function contents({ start, end, index, value, count }: PackedLists): Map<number, number>[] {
  return Array.from({ length: count }, (_, list) => {
    const indices = [...index.subarray(start[list], end[list])];
    return new Map(indices.map((i, k) => [i, value[start[list] + k]]));
  });
}

test('lists keep their entries as they grow, shrink, move, and are transposed and copied', () => {
  const random = seeded(0);
  const expected = Array.from({ length: 7 }, () => new Map<number, number>());
  const lists = new PackedLists();
  lists.reset(7);
  for (let step = 1; step <= 2000; step++) {
    const [list, i] = [random.int(0, 6), random.int(0, 49)];
    if (lists.has(list, i)) {
      expect(lists.remove(list, i)).toBe(expected[list].get(i));
      expected[list].delete(i);
    } else {
      lists.push(list, i, step);
      expected[list].set(i, step);
    }
  }
  const [turned, back, copy] = [new PackedLists(), new PackedLists(), new PackedLists()];
  turned.transpose(lists, 50);
  back.transpose(turned, 7);
  copy.copy(lists);
  for (const result of [lists, back, copy]) expect(contents(result)).toEqual(expected);
});
