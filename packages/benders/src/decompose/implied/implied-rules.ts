import type { IntegerProgram } from '@benders-ts/core/backend';
import type { Block, BoundRules } from '../../api/workload.js';
import { findImpliedBounds, type ImpliedBounds } from './implied-bounds.js';

function joined<T extends Int32Array | Float64Array>(into: T, a: T, b: ArrayLike<number>): T {
  into.set(a);
  into.set(b, a.length);
  return into;
}

/** The rules, and further ones. `terms` are the indicators' places among the linking columns. */
function withMore(
  rules: BoundRules,
  { cols, constants, ends, slopes }: ImpliedBounds,
  terms: number[],
): BoundRules {
  const count = rules.col.length + cols.length;
  const entries = rules.slopes.index.length + slopes.length;
  const start = joined(new Int32Array(count + 1), rules.slopes.start, []);
  for (let k = 0; k < ends.length; k++) start[rules.col.length + k + 1] = rules.slopes.index.length + ends[k];
  return {
    col: joined(new Int32Array(count), rules.col, cols),
    constant: joined(new Float64Array(count), rules.constant, constants),
    slopes: {
      rows: rules.slopes.rows,
      cols: count,
      start,
      index: joined(new Int32Array(entries), rules.slopes.index, terms),
      value: joined(new Float64Array(entries), rules.slopes.value, slopes),
    },
  };
}

/** The block, depending on these master columns, of which its own are the first. */
function linkedTo(block: Block, linking: Int32Array): Block {
  const rows = linking.length;
  const widened = (rules: BoundRules): BoundRules => ({ ...rules, slopes: { ...rules.slopes, rows } });
  return {
    ...block,
    linking,
    links: { ...block.links, rows },
    lowerRules: widened(block.lowerRules),
    upperRules: widened(block.upperRules),
  };
}

function withRules(block: Block, implied: ImpliedBounds): Block {
  if (implied.cols.length === 0) return block;
  const places = new Map(Array.from(block.linking, (col, place) => [col, place]));
  const terms = implied.indicators.map((col) => places.get(col) ?? places.set(col, places.size).size - 1);
  const linked = linkedTo(block, Int32Array.from(places.keys()));
  return { ...linked, upperRules: withMore(linked.upperRules, implied, terms) };
}

/** The blocks with their implied bounds as rules, which cost them no row. */
export function withImpliedRules(blocks: readonly Block[], master: IntegerProgram): Block[] {
  const implied = findImpliedBounds(blocks, master);
  return blocks.map((block, b) => withRules(block, implied[b]));
}
