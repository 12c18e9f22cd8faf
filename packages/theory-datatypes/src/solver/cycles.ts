import type { Term } from '@dpllt/core';
import type { Classes, Node } from './classes.js';

/** A class whose label has `field` as an argument. The next link is about the class of that. */
export interface Link {
  readonly label: Term;
  readonly field: Term;
}

/** Cycles of classes that each hold the next in a field. It finds at least one if there is any, and no two that meet. */
export function* cyclesIn(classes: Classes): Generator<Link[]> {
  const visited = new Set<Node>();
  /** The search's path, with how many fields of each class it has taken, and where on the path each class is. */
  const path: { readonly root: Node; taken: number }[] = [];
  const depths = new Map<Node, number>();
  const enter = (root: Node): void => {
    visited.add(root);
    depths.set(root, path.push({ root, taken: 0 }) - 1);
  };
  for (const start of classes.nodes) {
    if (start.root === start && !visited.has(start)) enter(start);
    while (path.length > 0) {
      const step = path.at(-1)!;
      const field = step.root.label?.args[step.taken++];
      const inner = field && classes.rootOf(field);
      if (!field) {
        depths.delete(path.pop()!.root);
      } else if (inner && !visited.has(inner)) {
        enter(inner);
      } else if (inner && depths.has(inner)) {
        const cycle = path.splice(depths.get(inner)!);
        for (const { root } of cycle) depths.delete(root);
        yield cycle.map(({ root: { label }, taken }) => ({ label: label!, field: label!.args[taken - 1] }));
      }
    }
  }
}
