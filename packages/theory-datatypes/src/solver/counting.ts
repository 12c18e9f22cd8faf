import { type Core, type Host, type Literal, type Sort, negate } from '@dpllt/core';
import type { Equality, Node } from './classes.js';

/** For each term, those that it must differ from, with the literal that says so. */
type Graph = Map<Node, Map<Node, Literal>>;

/** A search for a crowd starts from at most this many terms. */
const MAX_STARTS = 32;

/**
 * The pigeonhole principle: a sort of n values has no room for a *crowd*, n + 1 terms that all differ. Case splits take
 * exponentially long to find that out. The search for a crowd is greedy, and so only a shortcut. Each one waits until
 * the main search has done as much work as all before it.
 */
export class Counting {
  private readonly bySort = new Map<Sort, Equality[]>();
  private work = 0;
  private denials = 0;

  constructor(private readonly host: Host) {}

  add(equality: Equality): void {
    const { sort } = equality.left.term;
    if (sort.domain!.size === undefined) return;
    if (!this.bySort.has(sort)) this.bySort.set(sort, []);
    this.bySort.get(sort)!.push(equality);
  }

  countDenial(): void {
    this.denials++;
  }

  check(): Core | undefined {
    if (this.denials <= this.work) return undefined;
    this.work = 2 * this.denials;
    for (const [sort, equalities] of this.bySort) {
      const size = sort.domain!.size!;
      if (equalities.length < (size * (size + 1)) / 2) continue;
      const graph = this.graphOf(equalities);
      const crowd = this.findCrowd(graph, size + 1);
      if (crowd) return crowd.flatMap((node, i) => crowd.slice(0, i).map((other) => graph.get(node)!.get(other)!));
    }
    return undefined;
  }

  private graphOf(equalities: readonly Equality[]): Graph {
    const graph: Graph = new Map();
    const link = (from: Node, to: Node, literal: Literal): unknown =>
      graph.set(from, (graph.get(from) ?? new Map<Node, Literal>()).set(to, literal));
    for (const { literal, left, right } of equalities) {
      if (this.host.truthOf(literal) !== false) continue;
      link(left, right, negate(literal));
      link(right, left, negate(literal));
    }
    return graph;
  }

  /** Starts at a term, and keeps adding the candidate that differs from most other candidates. */
  private findCrowd(graph: Graph, count: number): Node[] | undefined {
    const busy = [...graph.keys()].filter((node) => graph.get(node)!.size >= count - 1);
    const starts = busy.toSorted((a, b) => graph.get(b)!.size - graph.get(a)!.size).slice(0, MAX_STARTS);
    for (const start of starts) {
      const crowd: Node[] = [];
      const degrees = new Map(busy.map((node) => [node, graph.get(node)!.size]));
      const drop = (node: Node): void => {
        degrees.delete(node);
        for (const other of graph.get(node)!.keys())
          if (degrees.has(other)) degrees.set(other, degrees.get(other)! - 1);
        this.work += graph.get(node)!.size;
      };
      for (let next = start; crowd.length + degrees.size >= count;) {
        if (crowd.push(next) === count) return crowd;
        for (const node of degrees.keys()) if (!graph.get(next)!.has(node)) drop(node);
        for (const [node, degree] of degrees) if (degree > (degrees.get(next) ?? -1)) next = node;
        this.host.budget.enforce(degrees.size);
      }
    }
    return undefined;
  }
}
