import { type Budget, type Task, resuming } from '../budget.js';
import type { Term } from './term.js';

/** A term, or anything else that has arguments of its own kind. */
interface Tree<Node> {
  readonly args: readonly Node[];
}

const argumentsOf = <Node extends Tree<Node>>(term: Node): readonly Node[] => term.args;

/**
 * Calls `visit` on the terms below `root`, children first, without recursion. `visit` must make `isDone` true of its
 * term: that is what keeps the walk linear in a shared graph, and lets an interrupted walk resume.
 */
export function walk<Node extends Tree<Node> = Term>(
  root: Node,
  isDone: (term: Node) => boolean,
  visit: (term: Node) => void,
  childrenOf?: (term: Node) => readonly Node[],
): void {
  walkStack([root], isDone, visit, childrenOf);
}

/** `walk` from each of the roots, as a task. It keeps its stack across a pause, since a term may be very deep. */
export function walking(
  roots: readonly Term[],
  isDone: (term: Term) => boolean,
  visit: (term: Term) => void,
  childrenOf: (term: Term) => readonly Term[],
  budget: Budget,
): Task<void> {
  const stack = roots.toReversed();
  const visitAndPoll = (term: Term): void => {
    visit(term);
    budget.poll(1);
  };
  return resuming(budget, () => walkStack(stack, isDone, visitAndPoll, childrenOf));
}

function walkStack<Node extends Tree<Node>>(
  stack: Node[],
  isDone: (term: Node) => boolean,
  visit: (term: Node) => void,
  childrenOf: (term: Node) => readonly Node[] = argumentsOf,
): void {
  while (stack.length > 0) {
    const height = stack.length;
    const term = stack[height - 1];
    if (isDone(term)) {
      stack.pop();
      continue;
    }
    const children = childrenOf(term);
    for (let i = children.length - 1; i >= 0; i--) if (!isDone(children[i])) stack.push(children[i]);
    if (stack.length === height) visit(stack.pop()!);
  }
}

/** Every term in or below `roots`, once, children first. */
export function subterms(roots: Iterable<Term>, childrenOf?: (term: Term) => readonly Term[]): Set<Term> {
  const found = new Set<Term>();
  const isFound = (term: Term): boolean => found.has(term);
  const add = (term: Term): unknown => found.add(term);
  for (const root of roots) walk(root, isFound, add, childrenOf);
  return found;
}

/** Computes a result for a term from the results for its arguments, once for each term that `memo` lacks. */
export function fold<T, Node extends Tree<Node> = Term>(
  root: Node,
  combine: (term: Node, args: T[]) => T,
  memo = new Map<Node, T>(),
): T {
  const resultOf = (term: Node): T => memo.get(term)!;
  walk(
    root,
    (term) => memo.has(term),
    (term) => memo.set(term, combine(term, term.args.map(resultOf))),
  );
  return resultOf(root);
}
