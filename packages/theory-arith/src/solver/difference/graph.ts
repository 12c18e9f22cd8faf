import type { Budget, Literal } from '@dpllt/core';

/** A stack of *active* edges without a negative cycle. It tells its listener of edges that can no longer join them. */
export interface Graph {
  /** The active edges, oldest first. An edge that those before it imply may be left out. */
  readonly active: readonly number[];

  /** It takes too much memory: `activate` may have stopped early, and another graph must take over. */
  readonly isOverloaded: boolean;

  /** The `values`, if it keeps them at hand. */
  readonly solution?: readonly number[];

  /** Takes in the nodes and edges made since the last call. False if they are too many for this graph. */
  extend(): boolean;

  /**
   * Activates the edges in turn, or returns the literals of a negative cycle; the edges that were activated on the
   * way stay so. If the budget interrupts it, call it again with the same edges.
   */
  activate(edges: readonly number[], budget: Budget): Literal[] | undefined;

  /** Keeps the oldest `count` active edges. */
  truncate(count: number): void;

  /** The literals of a path, within the oldest `count` active edges, that refutes `edge`. There must be one. */
  refutation(edge: number, count: number): Literal[];

  /** By node: values that satisfy every active edge. */
  values(): readonly number[];
}
