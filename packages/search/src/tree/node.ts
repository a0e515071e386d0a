import type { BoundChanges } from '../domain/domain.js';
import type { OpenNode } from '../options.js';
import type { SavedBasis } from '../relaxation/relaxation.js';

/** The bound changes from a node up to the root. Nodes share what they have in common. */
export interface Path {
  readonly changes: BoundChanges;
  readonly parent: Path | undefined;
}

/** The branching that made a node, from which the pseudo-costs learn once the node is solved. */
export interface Origin {
  readonly col: number;
  /** How far the column was pushed from the parent's point: negative for down. */
  readonly shift: number;
  readonly parentBound: number;
}

export interface Node {
  /** No point of the node costs less. It rises as the node is worked on. */
  bound: number;
  readonly depth: number;
  readonly path: Path | undefined;
  readonly origin: Origin | undefined;
  basis: SavedBasis | undefined;
}

export const ROOT: OpenNode = { bound: -Infinity, cols: [], lower: [], upper: [] };

export function toOpenNode(node: Node): OpenNode {
  const bounds = new Map<number, [number, number]>();
  for (let path = node.path; path; path = path.parent) {
    const { changes } = path;
    for (let k = 0; k < changes.length; k += 3) {
      const [lower, upper] = bounds.get(changes[k]) ?? [-Infinity, Infinity];
      bounds.set(changes[k], [Math.max(lower, changes[k + 1]), Math.min(upper, changes[k + 2])]);
    }
  }
  const ranges = [...bounds.values()];
  return {
    bound: node.bound,
    cols: [...bounds.keys()],
    lower: ranges.map(([lower]) => lower),
    upper: ranges.map(([, upper]) => upper),
  };
}

export function fromOpenNode({ bound, cols, lower, upper }: OpenNode): Node {
  const changes = cols.flatMap((col, k) => [col, lower[k], upper[k]]);
  const path = cols.length > 0 ? { changes, parent: undefined } : undefined;
  return { bound, depth: cols.length, path, origin: undefined, basis: undefined };
}
