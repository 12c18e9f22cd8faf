/** A node says that the terms from its level on add up to at most a limit. It is the same for all from `from` to `to`. */
export interface Node {
  readonly from: number;
  readonly to: number;
  readonly level: number;
  /** For each value of the level's term, what is then asked of the rest. None if the node is simply true or false. */
  readonly children: readonly Node[];
}

/**
 * Upper limits on a sum as a reduced decision diagram, with a level for each term (Abío and others, "A New Look at BDDs
 * for Pseudo-Boolean Constraints").
 */
export class Diagram {
  /** The inner nodes, each after its children. */
  readonly nodes: Node[] = [];
  /** By level: the nodes so far, in ascending order, starting with false and ending with true. */
  private readonly levels: Node[][] = [];

  /** `terms` gives the values of each, in ascending order. It may make `allowance` edges. */
  constructor(
    private readonly terms: readonly (readonly number[])[],
    private allowance: number,
  ) {
    for (let level = terms.length, least = 0, most = 0; level >= 0; level--) {
      least += terms[level]?.[0] ?? 0;
      most += terms[level]?.at(-1) ?? 0;
      this.levels.push([
        { from: -Infinity, to: least - 1, level, children: [] },
        { from: most, to: Infinity, level, children: [] },
      ]);
    }
    this.levels.reverse();
  }

  /** The node for sum <= limit, unless the allowance runs out. */
  atMost(limit: number): Node | undefined {
    const pending = this.find(0, limit) ? [] : [{ limit, children: [] as Node[] }];
    while (pending.length > 0) {
      const level = pending.length - 1;
      const { limit: rest, children } = pending[level];
      const values = this.terms[level];
      if (children.length < values.length) {
        const child = this.find(level + 1, rest - values[children.length]);
        if (child) children.push(child);
        else pending.push({ limit: rest - values[children.length], children: [] });
        continue;
      }
      if ((this.allowance -= values.length) < 0) return undefined;
      const from = Math.max(...children.map((child, i) => child.from + values[i]));
      const to = Math.min(...children.map((child, i) => child.to + values[i]));
      this.nodes.push({ from, to, level, children });
      this.levels[level].splice(this.positionOf(level, rest), 0, this.nodes.at(-1)!);
      pending.pop();
    }
    return this.find(0, limit);
  }

  private find(level: number, limit: number): Node | undefined {
    const node = this.levels[level][this.positionOf(level, limit)];
    return node.from <= limit ? node : undefined;
  }

  /** The index of the first node that reaches up to the limit. */
  private positionOf(level: number, limit: number): number {
    const nodes = this.levels[level];
    let low = 0;
    for (let high = nodes.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (nodes[middle].to < limit) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
