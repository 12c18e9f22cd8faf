import type { Budget, Literal } from '@dpllt/core';
import TinyQueue from 'tinyqueue';
import { type Edges, NONE } from './edges.js';

/**
 * Lowers `values` until they satisfy all of `batch`, or returns the literals of a negative cycle in it.
 *
 * This is Bellman and Ford's method with Tarjan's subtree disassembly. The edges that last lowered each node form a
 * forest. When a node is lowered again, its descendants leave the forest and are not scanned until the news reaches
 * them, so a long chain takes near-linear time in whatever order it comes. A node that lowers an ancestor closes a cycle.
 *
 * A node waits for its scan as long as it has edges. Otherwise the zero node would be scanned at each step of a chain.
 */
export function relaxAll(
  edges: Edges,
  batch: readonly number[],
  values: number[],
  budget: Budget,
): Literal[] | undefined {
  const { nodeCount, sources, targets, literals } = edges;
  const firstOut = new Int32Array(nodeCount).fill(NONE);
  const nextOut = new Int32Array(batch.length);
  const waits = new Int32Array(nodeCount).fill(1);
  batch.forEach((edge, i) => {
    waits[sources[edge]]++;
    nextOut[i] = firstOut[sources[edge]];
    firstOut[sources[edge]] = i;
  });

  // The forest in preorder, as a ring through the extra node `nodeCount`. A depth of NONE is outside it.
  const after = new Int32Array(nodeCount + 1).map((_, node) => (node + 1) % (nodeCount + 1));
  const before = new Int32Array(nodeCount + 1).map((_, node) => (node + nodeCount) % (nodeCount + 1));
  const depths = new Int32Array(nodeCount + 1);
  const causes = new Int32Array(nodeCount);
  const link = (first: number, second: number): void => {
    after[first] = second;
    before[second] = first;
  };
  const uproot = (root: number): void => {
    let node = after[root];
    for (; depths[node] > depths[root]; node = after[node]) depths[node] = NONE;
    link(before[root], node);
  };

  const isQueued = new Uint8Array(nodeCount).fill(1);
  const queue = new TinyQueue(
    values.map((_, node) => ({ node, due: waits[node] })),
    (a, b) => a.due - b.due,
  );
  while (queue.length > 0) {
    const { node: source, due: now } = queue.pop()!;
    isQueued[source] = 0;
    if (depths[source] === NONE) continue;
    budget.enforce(1);
    for (let i = firstOut[source]; i !== NONE; i = nextOut[i]) {
      const edge = batch[i];
      const target = targets[edge];
      const slack = edges.slack(edge, values);
      if (slack >= 0) continue;
      if (depths[target] !== NONE) uproot(target);
      if (depths[source] === NONE) {
        const cycle = [literals[edge]];
        for (let node = source; node !== target; node = sources[causes[node]]) cycle.push(literals[causes[node]]);
        return cycle;
      }
      values[target] += slack;
      causes[target] = edge;
      depths[target] = depths[source] + 1;
      link(target, after[source]);
      link(source, target);
      if (!isQueued[target]) queue.push({ node: target, due: now + waits[target] });
      isQueued[target] = 1;
    }
  }
  return undefined;
}
