import { expect, test } from 'vitest';
import { toProblem } from '../../../../test/support/models.js';
import { blockFigure } from './blocks.js';

test('sorts a shuffled matrix into the master and its blocks', () => {
  const problem = toProblem({
    cols: [0, 1, 2, 3].map((cost) => ({ cost })),
    rows: [{ terms: [1, 0, 1, 1] }, { terms: [0, 0, 1, 0] }, { terms: [0, 1, 1, 0] }],
  });
  const structure = { colBlock: Int32Array.of(1, 0, -1, 1), rowBlock: Int32Array.of(1, -1, 0), blocks: 2 };
  const picture = [0, 1, 2].map(() => [...'....']);
  for (const [row, from, to, group] of blockFigure(problem, structure)?.runs ?? []) {
    picture[row].fill('Mab'[group], from, to);
  }
  expect(picture.map((row) => row.join(''))).toEqual(['M...', 'Ma..', 'M.bb']);
});
