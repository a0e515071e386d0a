import type { BlockGroup } from '../subproblems/evaluator.js';
import type { Block } from './block.js';

/** A block is deep if it has more than this many columns for each master column that it depends on. */
const DEEP_COLS_PER_LINK = 3;
/** Deep blocks that depend on the same master columns share this many θ. */
const DEEP_GROUPS = 48;
/** Shallow blocks get at least the first number of θ, if they are as many, and at most the second. */
const FEWEST_SHALLOW_GROUPS = 100;
const MOST_SHALLOW_GROUPS = 2000;

/**
 * How many θ the blocks should share, since each costs the master rows. Deep blocks, such as scenarios,
 * give dense cuts that resemble each other, and a few dozen sums say nearly as much as all of them.
 * Shallow blocks, such as the clients of a location model, give sparse cuts that a sum would ruin, and
 * are merged only until a group has about as many columns as the master.
 */
export function groupCount(blocks: readonly Block[], masterCols: number): number {
  let cols = 0;
  let links = 0;
  for (const { program, linking } of blocks) {
    cols += program.cost.length;
    links += linking.length;
  }
  if (links === 0) return 1;
  if (cols > DEEP_COLS_PER_LINK * links) return Math.ceil((DEEP_GROUPS * masterCols * blocks.length) / links);
  const wanted = Math.max(FEWEST_SHALLOW_GROUPS, masterCols, Math.ceil(cols / masterCols));
  return Math.min(wanted, Math.max(MOST_SHALLOW_GROUPS, masterCols));
}

/** At most this many runs of neighbouring blocks, of nearly equal length. */
export function groupsOf(blocks: readonly Block[], most: number): BlockGroup[] {
  const count = Math.min(blocks.length, most);
  const edge = (g: number): number => Math.floor((g * blocks.length) / count);
  return Array.from({ length: count }, (_, g) => ({ blocks: blocks.slice(edge(g), edge(g + 1)) }));
}
