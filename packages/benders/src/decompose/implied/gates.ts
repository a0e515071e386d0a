import { type IntegerProgram, rowsOf } from '@benders-ts/core/backend';
import type { Block } from '../block.js';
import type { Reach } from './row-ceilings.js';

/** A master column is at most `most` times the integer column `col`, and neither is negative. */
interface Switch {
  readonly col: number;
  readonly most: number;
}

export type Switches = readonly (Switch | undefined)[];

/** The row's own columns must all be 0 while `col` is. Each unit of `col` moves the row's bound by `room`. */
interface Gate {
  readonly col: number;
  readonly room: number;
}

/** An integer column is its own switch. A capacity has one if a row says capacity ≤ most · built. */
export function findSwitches(master: IntegerProgram): Switches {
  const { integer, colLower } = master;
  const switches = Array.from(integer, (isInteger, col) =>
    isInteger && colLower[col] === 0 ? { col, most: 1 } : undefined,
  );
  for (const { index, value, lower, upper } of rowsOf(master)) {
    if (index.length !== 2 || integer[index[0]] === integer[index[1]]) continue;
    const [own, other] = integer[index[0]] ? [1, 0] : [0, 1];
    const most = -value[other] / value[own];
    const isCap = most > 0 && (value[own] > 0 ? upper : lower) === 0;
    if (isCap && colLower[index[own]] >= 0 && colLower[index[other]] === 0) {
      switches[index[own]] = { col: index[other], most };
    }
  }
  return switches;
}

/** For each row its gate, if its one master term has a switch and leaves it no room while that is off. */
export function rowGates(
  { program, links, linking }: Block,
  { least, most }: Reach,
  switches: Switches,
): (Gate | undefined)[] {
  return Array.from(least, (_, i) => {
    const k = links.start[i];
    const control = links.start[i + 1] === k + 1 ? switches[linking[links.index[k]]] : undefined;
    if (!control) return undefined;
    const shut = links.value[k] < 0 ? least[i] === program.rowUpper[i] : most[i] === program.rowLower[i];
    return shut ? { col: control.col, room: -links.value[k] * control.most } : undefined;
  });
}

/** The gate of an upper rule of the form y ≤ M · x. */
export function ruleGate({ upperRules, linking }: Block, rule: number, switches: Switches): Gate | undefined {
  const { start, index, value } = upperRules.slopes;
  const k = start[rule];
  const control = start[rule + 1] === k + 1 ? switches[linking[index[k]]] : undefined;
  if (!control || upperRules.constant[rule] !== 0) return undefined;
  return { col: control.col, room: value[k] * control.most };
}
