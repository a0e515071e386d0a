import type { IntegerProgram } from '@benders-ts/core/backend';
import { MASTER, type Partition } from './partition.js';

export interface Payoff {
  readonly pays: boolean;
  readonly reason: string;
  readonly boundRows: number;
}

/** Whether decomposing is likely to beat solving the program whole, from its structure alone. */
export function estimatePayoff(program: IntegerProgram, parts: Partition): Payoff {
  const blockSize = new Int32Array(parts.blocks);
  let masterCols = 0;
  for (const block of parts.colBlock) {
    if (block === MASTER) masterCols++;
    else blockSize[block]++;
  }
  const blockCols = program.cost.length - masterCols;
  const largest = blockSize.reduce((most, size) => Math.max(most, size), 0);
  let boundRows = 0;
  let blockRows = 0;
  for (const width of parts.rowWidth) {
    if (width === 1) boundRows++;
    else if (width > 1) blockRows++;
  }
  const verdict = (pays: boolean, reason: string): Payoff => ({ pays, reason, boundRows });
  if (parts.blocks === 0) return verdict(false, 'every column is in the master, so there is no subproblem');
  if (masterCols === 0) return verdict(false, 'there is no master column, so the model is one LP');
  if (blockCols < 5 * masterCols) return verdict(false, 'the subproblems are hardly larger than the master');
  if (2 * largest <= blockCols)
    return verdict(true, `the subproblem falls into ${parts.blocks} independent blocks`);
  if (boundRows >= 10 * blockRows) return verdict(true, 'most rows of the subproblem become bounds');
  return verdict(false, 'one block holds most of the model, and it is no easier than the model');
}
