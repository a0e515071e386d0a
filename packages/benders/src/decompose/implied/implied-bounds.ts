import type { IntegerProgram } from '@benders-ts/core/backend';
import type { Block } from '../../api/workload.js';
import { findBalances, yieldingBalances } from './balances.js';
import { flowCeilings } from './flow-ceilings.js';
import { findIndicators, type Indicators, switchedBy, type VariableBound } from './indicators.js';
import { capacitiesOf, mayPassOn, passedOn } from './passed-capacities.js';
import { blockReach, rowCeiling, withMasterTerms } from './row-ceilings.js';
import { rowBounds, ruleBound } from './variable-bounds.js';

/**
 * For each k: the block's column `cols[k]` ≤ `constants[k]` + Σ `slopes[t]` · the master's column `indicators[t]`, over
 * the t from `ends[k − 1]`, or 0, to just before `ends[k]`.
 */
export interface ImpliedBounds {
  readonly cols: number[];
  readonly constants: number[];
  readonly ends: number[];
  readonly indicators: number[];
  readonly slopes: number[];
}

/** A slope must shrink to this share to be worth a second bound beside the model's own. */
const WORTHWHILE = 0.99;

/** A ceiling must be under this to tighten the bound on a column with this weight. */
function usefulBelow({ rooms }: VariableBound, weight: number): number {
  let largest = 0;
  for (let t = 0; t < rooms.length; t++) if (rooms[t] > largest) largest = rooms[t];
  return WORTHWHILE * (largest / weight);
}

/** Adds `bound` over `weight` as a bound on column j, with no room above the ceiling. */
function addBound(
  implied: ImpliedBounds,
  j: number,
  ceiling: number,
  { cols, rooms }: VariableBound,
  weight: number,
  { colUpper }: IntegerProgram,
): void {
  let constant = 0;
  for (let t = 0; t < cols.length; t++) {
    const slope = Math.min(ceiling, rooms[t] / weight);
    if (cols[t] < 0) constant += slope * colUpper[~cols[t]];
    implied.indicators.push(cols[t] < 0 ? ~cols[t] : cols[t]);
    implied.slopes.push(cols[t] < 0 ? -slope : slope);
  }
  implied.cols.push(j);
  implied.constants.push(constant);
  implied.ends.push(implied.slopes.length);
}

function boundsOf(block: Block, master: IntegerProgram, indicators: Indicators): ImpliedBounds {
  const { program, lowerRules, upperRules } = block;
  const own = blockReach(block);
  const reach = withMasterTerms(own, block, master);
  const balances = findBalances(block, own, indicators);
  const implied: ImpliedBounds = { cols: [], constants: [], ends: [], indicators: [], slopes: [] };
  // A variable lower bound can force a column above any ceiling, so such a column gets no implied bound.
  const isSettled = new Uint8Array(program.matrix.cols);
  for (const j of lowerRules.col) isSettled[j] = 1;
  let flows: Float64Array | undefined;
  let yields: Uint8Array | undefined;
  const ceilingOf = (j: number, wanted: number): number => {
    flows ??= flowCeilings(block);
    // Which balances yield is only worked out where a demand would then set the ceiling.
    const atBest = Math.min(rowCeiling(block, reach, j, balances?.isBalance), flows[j]);
    if (!balances || atBest >= wanted) return atBest;
    const plain = Math.min(rowCeiling(block, reach, j), flows[j]);
    if (plain < wanted || atBest === 0) return plain;
    yields ??= yieldingBalances(block, balances);
    return rowCeiling(block, reach, j, yields);
  };
  const tighten = (j: number, bound: VariableBound, weight: number): void => {
    if (isSettled[j] || program.colLower[j] !== 0) return;
    const wanted = usefulBelow(bound, weight);
    const ceiling = ceilingOf(j, wanted);
    if (ceiling >= 0 && ceiling < wanted) addBound(implied, j, ceiling, bound, weight, master);
    const switched = switchedBy(bound, indicators);
    if (switched) tighten(j, switched, weight);
  };

  for (let rule = 0; rule < upperRules.col.length; rule++) {
    const bound = ruleBound(block, rule, indicators);
    if (bound) tighten(upperRules.col[rule], bound, 1);
  }
  for (const j of upperRules.col) isSettled[j] = 1;
  if (!isSettled.includes(0)) return implied;
  const ofRows = rowBounds(block, own, indicators);
  const { start, index, value } = program.matrix;
  const isBounded = isSettled.slice();
  for (let j = 0; j < isSettled.length; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) {
      const bound = ofRows[index[k]];
      if (!bound || bound.side * value[k] < 0) continue;
      isBounded[j] = 1;
      tighten(j, bound, Math.abs(value[k]));
    }
  }
  if (!balances || !mayPassOn(program.matrix, balances, isBounded)) return implied;
  for (const { cols, weights, bound } of passedOn(
    program.matrix,
    balances,
    capacitiesOf(block, ofRows, indicators),
  ))
    for (let k = 0; k < cols.length; k++) tighten(cols[k], bound, weights[k]);
  return implied;
}

/**
 * Derives the variable upper bounds of the strong formulation. If Σy ≤ capacity · open or y ≤ M · open, and
 * some optimum has y at most a ceiling such as its customer's demand, then y ≤ ceiling · open. That changes
 * no optimum at an integral `open`, and raises the LP bound. With several sizes to open, each gets the lesser of
 * its capacity and the ceiling. All these bounds can be added together, since the optimum with the least Σy
 * meets every ceiling.
 */
export function findImpliedBounds(blocks: readonly Block[], master: IntegerProgram): ImpliedBounds[] {
  const indicators = findIndicators(master);
  return blocks.map((block) => boundsOf(block, master, indicators));
}
