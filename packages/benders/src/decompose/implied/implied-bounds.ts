import type { IntegerProgram } from '@benders-ts/core/backend';
import type { Block } from '../block.js';
import { flowCeilings } from './flow-ceilings.js';
import { findSwitches, rowGates, ruleGate, type Switches } from './gates.js';
import { blockReach, rowCeiling, withMasterTerms } from './row-ceilings.js';

/** For each k: the block's column `cols[k]` ≤ `slopes[k]` · the master's column `switches[k]`. */
export interface ImpliedBounds {
  readonly cols: number[];
  readonly switches: number[];
  readonly slopes: number[];
}

/** A slope must shrink to this share to be worth a second bound beside the model's own. */
const WORTHWHILE = 0.99;

function boundsOf(block: Block, master: IntegerProgram, switches: Switches): ImpliedBounds {
  const { program, lowerRules, upperRules } = block;
  const { start, index, value, cols } = program.matrix;
  const own = blockReach(block);
  const reach = withMasterTerms(own, block, master);
  const implied: ImpliedBounds = { cols: [], switches: [], slopes: [] };
  // A column that a rule holds up may have to pass any ceiling.
  const isSettled = new Uint8Array(cols);
  for (const j of lowerRules.col) isSettled[j] = 1;
  let flows: Float64Array | undefined;
  const tighten = (j: number, col: number, allowed: number): void => {
    if (isSettled[j] || program.colLower[j] !== 0 || !(allowed > 0)) return;
    flows ??= flowCeilings(block);
    const most = Math.min(rowCeiling(block, reach, j), flows?.[j] ?? Infinity);
    if (!(most >= 0 && most < WORTHWHILE * allowed)) return;
    implied.cols.push(j);
    implied.switches.push(col);
    implied.slopes.push(most);
  };

  for (let rule = 0; rule < upperRules.col.length; rule++) {
    const gate = ruleGate(block, rule, switches);
    if (gate) tighten(upperRules.col[rule], gate.col, gate.room);
  }
  for (const j of upperRules.col) isSettled[j] = 1;
  if (!isSettled.includes(0)) return implied;
  const gates = rowGates(block, own, switches);
  for (let j = 0; j < cols; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) {
      const gate = gates[index[k]];
      if (gate) tighten(j, gate.col, gate.room / value[k]);
    }
  }
  return implied;
}

/**
 * What turns a weak formulation into the strong one. If Σy ≤ capacity · open or y ≤ M · open, and y need
 * never pass its customer's demand, then y ≤ demand · open. That changes no optimum at a whole `open`
 * and lifts the ones in between. The optimum with the least Σy keeps under all the ceilings at once.
 */
export function findImpliedBounds(blocks: readonly Block[], master: IntegerProgram): ImpliedBounds[] {
  const switches = findSwitches(master);
  return blocks.map((block) => boundsOf(block, master, switches));
}
