import type { Domain } from './domain.js';
import type { Propagator } from './propagator.js';

/**
 * For each literal, the literals that cannot be true with it. Literal 2j + v says that the binary
 * column j has the value v.
 */
export type Conflicts = ReadonlyMap<number, ReadonlySet<number>>;

/** Entries that propagation may read in all, and conflicts that may be stored. */
const PROBING_WORK = 2e6;
const MOST_CONFLICTS = 2e5;

/**
 * Tries both values of binary columns. A value that propagation refutes is ruled out, and a bound that
 * both values imply is kept. Returns the conflicts that were seen, or undefined if the box is empty.
 */
export function probeBinaries(
  cols: Int32Array,
  domain: Domain,
  propagator: Propagator,
): Conflicts | undefined {
  const { lower, upper } = domain;
  const binary = new Set(cols.filter((j) => lower[j] === 0 && upper[j] === 1));
  const conflicts = new Map<number, Set<number>>();
  let stored = 0;
  const link = (a: number, b: number): void => {
    conflicts.set(a, (conflicts.get(a) ?? new Set<number>()).add(b));
    stored++;
  };
  const consequences = (col: number, value: number): Map<number, [number, number]> | undefined => {
    const { mark } = domain;
    domain.tighten(col, value, value);
    const bounds = propagator.propagate(mark) ? new Map<number, [number, number]>() : undefined;
    for (let k = mark + 3; bounds && k < domain.mark; k += 3) {
      const j = domain.trail[k];
      bounds.set(j, [lower[j], upper[j]]);
      if (!binary.has(j) || stored > MOST_CONFLICTS) continue;
      link(2 * col + value, 2 * j + 1 - lower[j]);
      link(2 * j + 1 - lower[j], 2 * col + value);
    }
    domain.undo(mark);
    return bounds;
  };

  const workLimit = propagator.work + PROBING_WORK;
  for (const col of binary) {
    if (propagator.work > workLimit) break;
    if (domain.isFixed(col)) continue;
    const down = consequences(col, 0);
    const up = consequences(col, 1);
    const { mark } = domain;
    if (down && up) {
      for (const [j, [least, most]] of down) {
        const other = up.get(j);
        if (other) domain.tighten(j, Math.min(least, other[0]), Math.max(most, other[1]));
      }
    } else if (!domain.tighten(col, down ? 0 : 1, up ? 1 : 0)) return undefined;
    if (!propagator.propagate(mark)) return undefined;
  }
  return conflicts;
}
