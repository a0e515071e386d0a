import type { Node } from './node.js';

/** The open nodes, as a binary heap with the least bound on top. */
export class NodeQueue {
  readonly nodes: Node[] = [];

  /**
   * Among equal bounds the deepest node is nearest to a point. But where columns are unbounded a
   * branch can be endless, and only taking the shallowest gives every node its turn.
   */
  constructor(private readonly deepestFirst: boolean) {}

  get bound(): number {
    return this.nodes.length > 0 ? this.nodes[0].bound : Infinity;
  }

  push(node: Node): void {
    const { nodes } = this;
    let place = nodes.length;
    while (place > 0 && this.precedes(node, nodes[(place - 1) >> 1])) {
      nodes[place] = nodes[(place - 1) >> 1];
      place = (place - 1) >> 1;
    }
    nodes[place] = node;
  }

  pop(): Node | undefined {
    const { nodes } = this;
    const top = nodes[0];
    const last = nodes.pop();
    if (!last || last === top) return last;
    let place = 0;
    for (let child = 1; child < nodes.length; child = 2 * place + 1) {
      if (child + 1 < nodes.length && this.precedes(nodes[child + 1], nodes[child])) child++;
      if (!this.precedes(nodes[child], last)) break;
      nodes[place] = nodes[child];
      place = child;
    }
    nodes[place] = last;
    return top;
  }

  private precedes(a: Node, b: Node): boolean {
    if (a.bound !== b.bound) return a.bound < b.bound;
    return this.deepestFirst ? a.depth > b.depth : a.depth < b.depth;
  }
}
