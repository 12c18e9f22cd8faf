import { EdgeStacks, type Edges } from './edges.js';

/** The active edges as a search meets them that runs along the edges, or against them. */
export class Adjacency {
  /** By edge: the end at which the search enters it, and the end at which it leaves. */
  readonly tails: readonly number[];
  readonly heads: readonly number[];
  /** By node: the active edges that lead on from it. */
  readonly onward = new EdgeStacks();
  /** 1 along the edges, -1 against them. Times it, the values satisfy the edges as the search sees them. */
  readonly sign: number;

  constructor(
    readonly edges: Edges,
    isForward: boolean,
  ) {
    this.tails = isForward ? edges.sources : edges.targets;
    this.heads = isForward ? edges.targets : edges.sources;
    this.sign = isForward ? 1 : -1;
  }
}
