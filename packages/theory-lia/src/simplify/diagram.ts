import { AND, OR, type Term, type TermStore, junction } from '@dpllt/core';

/** An integer with few values, in ascending order, and for each the formula that it is at least that; the first is true. */
export interface Ladder {
  readonly values: readonly number[];
  readonly atLeast: readonly Term[];
}

export function scaled({ values, atLeast }: Ladder, factor: number, terms: TermStore): Ladder {
  const products = values.map((value) => value * factor);
  if (factor > 0) return { values: products, atLeast };
  const atMost = values.map((_, i) => (i + 1 < values.length ? terms.not(atLeast[i + 1]) : terms.true));
  return { values: products.reverse(), atLeast: atMost.reverse() };
}

/** The formula that the rest of a sum is within a limit. It is the same for all limits from `from` to `to`. */
interface Node {
  readonly from: number;
  readonly to: number;
  readonly formula: Term;
}

/**
 * Upper limits on a sum of ladders as Boolean formulas: a reduced decision diagram with a level for each ladder, widest
 * steps first (Abío and others, "A New Look at BDDs for Pseudo-Boolean Constraints"). Unit propagation on it finds
 * all that a limit implies. All numbers must be safe integers.
 */
export class Diagram {
  private readonly ladders: readonly Ladder[];
  /** By level: the nodes so far, in ascending order, starting with false and ending with true. */
  private readonly levels: Node[][];

  constructor(
    ladders: readonly Ladder[],
    private readonly terms: TermStore,
  ) {
    const stride = ({ values }: Ladder): number => (values[values.length - 1] - values[0]) / (values.length - 1 || 1);
    this.ladders = ladders.toSorted((a, b) => stride(b) - stride(a));
    this.levels = new Array<Node[]>(ladders.length + 1);
    for (let level = ladders.length, least = 0, most = 0; level >= 0; level--) {
      least += this.ladders[level]?.values[0] ?? 0;
      most += this.ladders[level]?.values.at(-1) ?? 0;
      this.levels[level] = [
        { from: -Infinity, to: least - 1, formula: terms.false },
        { from: most, to: Infinity, formula: terms.true },
      ];
    }
  }

  /** The formula for sum <= limit. `spend` is told the size of each new node; if it returns false, there is none. */
  atMost(limit: number, spend: (edges: number) => boolean): Term | undefined {
    const pending = this.find(0, limit) ? [] : [{ limit, children: [] as Node[] }];
    while (pending.length > 0) {
      const level = pending.length - 1;
      const { limit: rest, children } = pending[level];
      const { values } = this.ladders[level];
      if (children.length < values.length) {
        const child = this.find(level + 1, rest - values[children.length]);
        if (child) children.push(child);
        else pending.push({ limit: rest - values[children.length], children: [] });
        continue;
      }
      if (!spend(values.length)) return undefined;
      this.levels[level].splice(this.positionOf(level, rest), 0, this.join(this.ladders[level], children));
      pending.pop();
    }
    return this.find(0, limit)!.formula;
  }

  /** A larger value leaves less for the rest, so each child is implied by the next. */
  private join({ values, atLeast }: Ladder, children: readonly Node[]): Node {
    const { terms } = this;
    const conjuncts: Term[] = [];
    let [from, to] = [-Infinity, Infinity];
    children.forEach((child, i) => {
      from = Math.max(from, child.from + values[i]);
      to = Math.min(to, child.to + values[i]);
      if (child === children[i - 1] || child.formula === terms.true) return;
      conjuncts.push(i === 0 ? child.formula : junction(OR, [terms.not(atLeast[i]), child.formula], terms));
    });
    return { from, to, formula: junction(AND, conjuncts, terms) };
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
