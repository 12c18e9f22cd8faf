import { type Host, negate } from '@dpllt/core';
import type { Node, Nodes } from './nodes.js';
import type { Translation } from './translate.js';

/** Evaluation lemmas are rationed, as sums can take exponentially many values: so many, and one more for each conflict. */
const FIRST_ALLOWANCE = 10_000;

/**
 * Trades equalities with the owners of other sorts as soon as they arise. Model-based combination would find them too,
 * but only on a full assignment, and a few at a time.
 */
export class Sharing {
  /** Pairs of congruent terms, which the owner of their sort has yet to hear of. */
  readonly congruent: Node[] = [];
  /** Computations whose arguments all have values. */
  readonly computable: Node[] = [];
  private evaluations = 0;

  constructor(
    private readonly nodes: Nodes,
    private readonly translation: Translation,
    private readonly host: Host,
  ) {}

  clear(): void {
    if (this.congruent.length > 0) this.congruent.length = 0;
    if (this.computable.length > 0) this.computable.length = 0;
  }

  flush(conflicts: number): void {
    const { congruent, computable } = this;
    while (congruent.length > 0) this.link(congruent.pop()!, congruent.pop()!);
    while (computable.length > 0) {
      const node = computable.pop()!;
      if (this.evaluations < FIRST_ALLOWANCE + conflicts) this.evaluate(node);
    }
  }

  /**
   * Making the atoms is enough: the graph propagates them, and so the owner hears of them. A link through the class's
   * value, if it has one, serves again for other pairs.
   */
  private link(a: Node, b: Node): void {
    const { nodes, translation } = this;
    const hub = nodes.isValue(nodes.root(a)) ? nodes.root(a) : b;
    translation.literalOfEquality(a, hub);
    if (hub !== b) translation.literalOfEquality(b, hub);
  }

  /** Adds a lemma such as "if x = 3 then x + 1 = 4", so that congruence can go on from f(x + 1) to f(4). */
  private evaluate(node: Node): void {
    const { nodes, translation, host } = this;
    if (nodes.isValue(nodes.root(node))) return;
    const term = translation.termOf(node);
    const args = term.args.map((_, i) => nodes.argument(node, i));
    const values = args.map((argument) => translation.termOf(nodes.root(argument)));
    const result = host.terms.rebuild(term, values);
    if (result.value === undefined) return;
    const clause = args
      .filter((argument) => !nodes.isValue(argument))
      .map((argument) => negate(translation.literalOfEquality(argument, nodes.root(argument))));
    clause.push(host.literalOf(host.terms.eq(term, result)));
    host.addLemma(clause, { removable: true });
    this.evaluations++;
  }
}
