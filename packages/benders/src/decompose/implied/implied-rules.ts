import type { IntegerProgram } from '@benders-ts/core/backend';
import type { Block, BoundRules } from '../block.js';
import { flowCeilings } from './flow-ceilings.js';
import { findGates, findSwitches, type Switch } from './gates.js';
import { blockReach, rowCeiling, withMasterTerms } from './row-ceilings.js';

function joined<T extends Int32Array | Float64Array>(into: T, a: T, b: ArrayLike<number>): T {
  into.set(a);
  into.set(b, a.length);
  return into;
}

/** The rules, and further ones for these columns, each with one term and no constant. */
function withMore(rules: BoundRules, cols: number[], terms: number[], slopes: number[]): BoundRules {
  const count = rules.col.length + cols.length;
  const entries = rules.slopes.index.length + cols.length;
  const start = joined(new Int32Array(count + 1), rules.slopes.start, []);
  for (let r = rules.col.length; r < count; r++) start[r + 1] = start[r] + 1;
  return {
    col: joined(new Int32Array(count), rules.col, cols),
    constant: joined(new Float64Array(count), rules.constant, []),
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

function strengthened(
  block: Block,
  master: IntegerProgram,
  switches: readonly (Switch | undefined)[],
): Block {
  if (block.links.index.length === 0) return block;
  const { program } = block;
  const { start, index, value, cols } = program.matrix;
  const own = blockReach(block);
  const gates = findGates(block, own, switches);
  if (!gates.some(Boolean)) return block;
  const hasRule = new Uint8Array(cols);
  for (const j of block.upperRules.col) hasRule[j] = 1;
  for (const j of block.lowerRules.col) hasRule[j] = 1;
  if (!hasRule.includes(0)) return block;
  const reach = withMasterTerms(own, block, master);
  let flows: Float64Array | undefined;

  const places = new Map(Array.from(block.linking, (col, place) => [col, place]));
  const ruled: number[] = [];
  const terms: number[] = [];
  const slopes: number[] = [];
  for (let j = 0; j < cols; j++) {
    if (hasRule[j] || program.colLower[j] !== 0) continue;
    const inRows = rowCeiling(block, reach, j);
    for (let k = start[j]; k < start[j + 1]; k++) {
      const gate = gates[index[k]];
      // The row itself allows y ≤ allowed · open.
      const allowed = gate ? gate.room / value[k] : 0;
      if (!gate || allowed <= 0) continue;
      flows ??= flowCeilings(block);
      const most = Math.min(inRows, flows[j]);
      if (!(most >= 0 && most < allowed)) continue;
      ruled.push(j);
      terms.push(places.get(gate.col) ?? places.set(gate.col, places.size).size - 1);
      slopes.push(most);
    }
  }
  if (ruled.length === 0) return block;
  const linked = linkedTo(block, Int32Array.from(places.keys()));
  return { ...linked, upperRules: withMore(linked.upperRules, ruled, terms, slopes) };
}

/**
 * Turns a weak formulation into the strong one. If Σy ≤ capacity · open, and one y need never pass its
 * customer's demand, then y ≤ demand · open. That changes no optimum at a whole `open` and lifts the
 * ones in between, and as a rule it costs the block no row. The optimum with the least Σy keeps under
 * all the ceilings at once.
 */
export function withImpliedRules(blocks: readonly Block[], master: IntegerProgram): Block[] {
  const switches = findSwitches(master);
  return blocks.map((block) => strengthened(block, master, switches));
}
