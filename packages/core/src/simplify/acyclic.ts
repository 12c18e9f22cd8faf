import type { Term } from '../terms/term.js';

/** Deletes definitions until no unknown depends on itself through the rest. */
export function breakCycles(definitions: Map<Term, Term>): void {
  const finished = new Set<Term>();
  // A depth-first search; `path` holds the open terms, and `cursors` the next child of each.
  const open = new Set<Term>();
  const path: Term[] = [];
  const cursors: number[] = [];
  const enter = (term: Term): void => {
    open.add(term);
    path.push(term);
    cursors.push(0);
  };
  const leave = (): Term => {
    cursors.pop();
    open.delete(path.at(-1)!);
    return path.pop()!;
  };
  for (const unknown of definitions.keys()) {
    if (!finished.has(unknown)) enter(unknown);
    while (path.length > 0) {
      const term = path.at(-1)!;
      const position = cursors[cursors.length - 1]++;
      const child = term.args.length === 0 && position === 0 ? definitions.get(term) : term.args.at(position);
      if (!child) {
        finished.add(leave());
      } else if (open.has(child)) {
        // The term graph has no cycles of its own, so the latest unknown on the path lies on this one.
        while (path.at(-1)!.args.length > 0) leave();
        definitions.delete(path.at(-1)!);
      } else if (!finished.has(child)) {
        enter(child);
      }
    }
  }
}
