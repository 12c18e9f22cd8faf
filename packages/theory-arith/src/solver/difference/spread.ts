import { type EdgeStacks, type Edges, NONE } from './edges.js';

/** An argument of another theory's symbol: a node's value plus an offset. */
export interface SharedTerm {
  readonly node: number;
  readonly offset: number;
}

/** How many values are tried for a node. */
const ATTEMPTS = 4;

/**
 * A copy of `solution` in which shared terms have different values, where moving a single node does it: each
 * coincidence can cost a case split (de Moura and Bjørner, "Model-based Theory Combination"). Node 0 stays.
 */
export function spreadApart(
  shared: readonly SharedTerm[],
  solution: readonly number[],
  edges: Edges,
  active: readonly number[],
): number[] {
  const values = solution.slice();
  const isActive = new Uint8Array(edges.count);
  for (const edge of active) isActive[edge] = 1;
  const roomFor = (node: number, { tops, below }: EdgeStacks): number => {
    let room = ATTEMPTS * shared.length;
    for (let edge = tops[node]; edge !== NONE && room > 0; edge = below[edge]) {
      if (isActive[edge]) room = Math.min(room, edges.slack(edge, values));
    }
    return room;
  };

  const taken = new Set(shared.flatMap(({ node, offset }) => (node === 0 ? [values[0] + offset] : [])));
  const settled = new Set([0]);
  let draws = 0;
  for (const { node, offset } of shared) {
    if (!settled.has(node) && taken.has(values[node] + offset)) {
      const [down, up] = [roomFor(node, edges.leaving), roomFor(node, edges.entering)];
      for (let i = 0; i < ATTEMPTS; i++) {
        // Multiples of the golden ratio fall evenly between 0 and 1.
        const value = values[node] - down + Math.floor(((++draws * 0.6180339887) % 1) * (down + up + 1));
        if (taken.has(value + offset)) continue;
        values[node] = value;
        break;
      }
    }
    settled.add(node);
    taken.add(values[node] + offset);
  }
  return values;
}
