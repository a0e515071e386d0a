import type { IntegerProgram } from '@benders-ts/core/backend';
import type { Block, BoundRules } from './block.js';

/** The least and the most that the terms of each row can add up to. */
interface Reach {
  readonly least: Float64Array;
  readonly most: Float64Array;
}

function blockReach({ program }: Block): Reach {
  const { rows, cols, start, index, value } = program.matrix;
  const least = new Float64Array(rows);
  const most = new Float64Array(rows);
  for (let j = 0; j < cols; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) {
      least[index[k]] += value[k] * (value[k] > 0 ? program.colLower[j] : program.colUpper[j]);
      most[index[k]] += value[k] * (value[k] > 0 ? program.colUpper[j] : program.colLower[j]);
    }
  }
  return { least, most };
}

function withMasterTerms(reach: Reach, { links, linking }: Block, master: IntegerProgram): Reach {
  const least = reach.least.slice();
  const most = reach.most.slice();
  for (let i = 0; i < links.cols; i++) {
    for (let k = links.start[i]; k < links.start[i + 1]; k++) {
      const a = links.value[k];
      const col = linking[links.index[k]];
      least[i] += a * (a > 0 ? master.colLower[col] : master.colUpper[col]);
      most[i] += a * (a > 0 ? master.colUpper[col] : master.colLower[col]);
    }
  }
  return { least, most };
}

/**
 * A value that column j, whose lower bound is 0, need not pass. Either a row leaves it no more room, or
 * it has a cost, and at that value it meets by itself every row that it helps.
 */
function ceiling({ program }: Block, { least, most }: Reach, j: number): number {
  const { start, index, value } = program.matrix;
  let room = program.colUpper[j];
  let enough = program.cost[j] >= 0 ? 0 : Infinity;
  for (let k = start[j]; k < start[j + 1]; k++) {
    const i = index[k];
    const a = value[k];
    const others = a > 0 ? least[i] : most[i];
    const helped = a > 0 ? program.rowLower[i] : program.rowUpper[i];
    const filled = a > 0 ? program.rowUpper[i] : program.rowLower[i];
    if (Number.isFinite(filled)) room = Math.min(room, (filled - others) / a);
    if (Number.isFinite(helped)) enough = Math.max(enough, (helped - others) / a);
  }
  return Math.min(room, enough);
}

/**
 * For each row: if it has one master term, whose column is integer from 0, and leaves its own columns no
 * room while that is 0, then the term's place in `links`. Else −1.
 */
function gates(
  { program, links, linking }: Block,
  { least, most }: Reach,
  master: IntegerProgram,
): Int32Array {
  return Int32Array.from(least, (_, i) => {
    const k = links.start[i];
    if (links.start[i + 1] !== k + 1) return -1;
    const col = linking[links.index[k]];
    if (!master.integer[col] || master.colLower[col] !== 0) return -1;
    const shut = links.value[k] < 0 ? least[i] === program.rowUpper[i] : most[i] === program.rowLower[i];
    return shut ? k : -1;
  });
}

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

/**
 * Turns a weak formulation into the strong one. If Σy ≤ capacity · open, and one y need never pass its
 * customer's demand, then y ≤ demand · open. That changes no optimum at a whole `open` and lifts the
 * ones in between, and as a rule it costs the block no row.
 */
export function withImpliedRules(block: Block, master: IntegerProgram): Block {
  if (block.links.index.length === 0) return block;
  const { program, links } = block;
  const { start, index, value, cols } = program.matrix;
  const own = blockReach(block);
  const gateOf = gates(block, own, master);
  if (gateOf.every((gate) => gate < 0)) return block;
  const reach = withMasterTerms(own, block, master);
  const hasRule = new Uint8Array(cols);
  for (const j of block.upperRules.col) hasRule[j] = 1;
  for (const j of block.lowerRules.col) hasRule[j] = 1;

  const ruled: number[] = [];
  const terms: number[] = [];
  const slopes: number[] = [];
  for (let j = 0; j < cols; j++) {
    if (hasRule[j] || program.colLower[j] !== 0) continue;
    const most = ceiling(block, reach, j);
    for (let k = start[j]; k < start[j + 1]; k++) {
      const gate = gateOf[index[k]];
      // The row itself allows y ≤ allowed · open.
      const allowed = gate < 0 ? 0 : -links.value[gate] / value[k];
      if (!(most >= 0 && most < allowed)) continue;
      ruled.push(j);
      terms.push(links.index[gate]);
      slopes.push(most);
    }
  }
  if (ruled.length === 0) return block;
  return { ...block, upperRules: withMore(block.upperRules, ruled, terms, slopes) };
}
