import type { Literal } from '@dpllt/core';

export const NONE = -1;

/** More nodes than any graph has: a pair of nodes is one number. */
const NODE_LIMIT = 2 ** 26;

/** A stack of edges for each node, linked through one array: an edge is on at most one of them. */
export class EdgeStacks {
  /** By node: its newest edge or NONE, and how many it has. By edge: the one below it, or NONE. */
  readonly tops: number[] = [];
  readonly heights: number[] = [];
  readonly below: number[] = [];

  addNode(): void {
    this.tops.push(NONE);
    this.heights.push(0);
  }

  push(node: number, edge: number): void {
    while (this.below.length <= edge) this.below.push(NONE);
    this.below[edge] = this.tops[node];
    this.tops[node] = edge;
    this.heights[node]++;
  }

  pop(node: number): void {
    this.tops[node] = this.below[this.tops[node]];
    this.heights[node]--;
  }
}

/**
 * Every edge that a literal could assert. Edge e says value(targets[e]) - value(sources[e]) <= weights[e], for an
 * integer weight and two different nodes; a set of edges has a solution exactly if it has no negative cycle.
 *
 * The edges with the same source and target form a *bundle*. Bundles come in pairs: b ^ 1 runs against b.
 */
export class Edges {
  nodeCount = 0;
  /** The largest magnitude of a weight. */
  heaviest = 0;
  readonly sources: number[] = [];
  readonly targets: number[] = [];
  readonly weights: number[] = [];
  readonly literals: Literal[] = [];
  readonly bundles: number[] = [];
  /** By node: the edges that leave it, and those that enter it. */
  readonly leaving = new EdgeStacks();
  readonly entering = new EdgeStacks();

  /** By bundle: its edges, lightest first if `isSorted`. */
  private readonly members: number[][] = [];
  private readonly isSorted: boolean[] = [];
  /** By pair of nodes: the bundle from the lower to the higher. */
  private readonly bundleIndex = new Map<number, number>();

  get count(): number {
    return this.sources.length;
  }

  get bundleCount(): number {
    return this.members.length;
  }

  addNode(): number {
    this.leaving.addNode();
    this.entering.addNode();
    return this.nodeCount++;
  }

  add(source: number, target: number, weight: number, literal: Literal): void {
    const bundle = this.bundleFor(source, target);
    this.isSorted[bundle] = this.members[bundle].length === 0;
    // Most bundles have one edge, and a push would make room for seventeen.
    if (this.isSorted[bundle]) this.members[bundle] = [this.count];
    else this.members[bundle].push(this.count);
    this.leaving.push(source, this.count);
    this.entering.push(target, this.count);
    this.sources.push(source);
    this.targets.push(target);
    this.weights.push(weight);
    this.literals.push(literal);
    this.bundles.push(bundle);
    this.heaviest = Math.max(this.heaviest, Math.abs(weight));
  }

  /** How far the values are from breaking the edge; negative if they do. */
  slack(edge: number, values: ArrayLike<number>): number {
    return values[this.sources[edge]] + this.weights[edge] - values[this.targets[edge]];
  }

  /**
   * The shortest path along a bundle has fallen from `former` to `distance`: reports the edges that run against it
   * and would now close a negative cycle.
   */
  refuteAgainst(bundle: number, distance: number, former: number, listener: Listener): void {
    const { weights } = this;
    const against = this.members[bundle ^ 1];
    if (!this.isSorted[bundle ^ 1]) {
      against.sort((a, b) => weights[a] - weights[b]);
      this.isSorted[bundle ^ 1] = true;
    }
    let first = 0;
    for (let end = against.length; first < end;) {
      const middle = (first + end) >> 1;
      if (weights[against[middle]] + former < 0) first = middle + 1;
      else end = middle;
    }
    for (let i = first; i < against.length && weights[against[i]] + distance < 0; i++) listener.refute(against[i]);
  }

  private bundleFor(source: number, target: number): number {
    const pair = Math.abs(source - target) * NODE_LIMIT + Math.min(source, target);
    let upward = this.bundleIndex.get(pair);
    if (upward === undefined) {
      upward = this.bundleCount;
      this.bundleIndex.set(pair, upward);
      this.members.push([], []);
      this.isSorted.push(true, true);
    }
    return source < target ? upward : upward ^ 1;
  }
}

export interface Listener {
  /** The edge would close a negative cycle with the active ones. */
  refute(edge: number): void;
}
