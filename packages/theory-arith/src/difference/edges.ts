import type { Literal } from '@dpllt/core';

export const NONE = -1;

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
  readonly leaving: number[][] = [];
  readonly entering: number[][] = [];

  /** By bundle: its edges, lightest first if `isSorted`. */
  private readonly members: number[][] = [];
  private readonly isSorted: boolean[] = [];
  /** By the higher node and then the lower: the bundle from the lower to the higher. */
  private readonly bundleIndex: Map<number, number>[] = [];

  get count(): number {
    return this.sources.length;
  }

  get bundleCount(): number {
    return this.members.length;
  }

  addNode(): number {
    this.bundleIndex.push(new Map());
    this.leaving.push([]);
    this.entering.push([]);
    return this.nodeCount++;
  }

  add(source: number, target: number, weight: number, literal: Literal): void {
    const bundle = this.bundleFor(source, target);
    this.isSorted[bundle] = this.members[bundle].push(this.count) === 1;
    this.leaving[source].push(this.count);
    this.entering[target].push(this.count);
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
    const index = this.bundleIndex[Math.max(source, target)];
    let upward = index.get(Math.min(source, target));
    if (upward === undefined) {
      upward = this.bundleCount;
      index.set(Math.min(source, target), upward);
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
