import type { Host, Term } from '@dpllt/core';
import { type Variant, fieldPairs, probeOf, resultOf, variantOf, variantsOf } from '../language/variant.js';
import type { Classes, Node } from './classes.js';
import type { Link } from './cycles.js';

/**
 * Writes instances of the axioms. A premise is one equality between two members of a class, which need not be an atom
 * yet: the theory of equality then propagates it, and explains it. That keeps each lemma short and of use again.
 */
export class Lemmas {
  count = 0;
  /** The lemmas of two formulas that have been added, by premise. */
  private readonly conclusions = new Map<Term, Set<Term>>();
  private readonly joined = new Set<Term>();

  constructor(
    private readonly classes: Classes,
    private readonly host: Host,
  ) {}

  /** Two built terms are equal only if their constructors are, and then so are their fields. */
  unify(left: Term, right: Term): void {
    const { terms } = this.host;
    if (variantOf(left) !== variantOf(right)) return this.imply(terms.eq(left, right), terms.false);
    for (const [a, b] of fieldPairs(left, right, terms)) {
      if (!this.areKeptEqual(a, b)) this.imply(terms.eq(left, right), terms.eq(a, b));
    }
  }

  /** A selector or tester of a term that equals a built one gives what it would for that. */
  answer(probe: Term, label: Term): void {
    const { host } = this;
    const { terms } = host;
    const symbol = probeOf(probe)!;
    const result = resultOf(symbol, label, terms);
    if (!result || this.areKeptEqual(probe, result)) return;
    if (symbol !== symbol.variant.tester) return this.imply(terms.eq(probe.args[0], label), terms.eq(probe, result));
    const conclusion = result.value ? probe : terms.not(probe);
    if (!host.truthOf(host.literalOf(conclusion))) this.imply(terms.eq(probe.args[0], label), conclusion);
  }

  /** A term that passes a tester is its constructor, applied to the term's fields. */
  build(test: Term): void {
    const { terms } = this.host;
    const [subject] = test.args;
    this.imply(test, terms.eq(subject, probeOf(test)!.variant.rebuild(subject, terms)));
  }

  /** A term has one of the forms of its sort. The smallest is tried first, which keeps models small and unfolding short. */
  split(node: Node): void {
    if (node.isSplit) return;
    node.isSplit = true;
    const { host } = this;
    const { term } = node;
    const variants = variantsOf(term.sort);
    const test = (variant: Variant): Term => variant.test(term, host.terms);
    this.add(variants.map(test));
    if (variants.length > 1 && variants.some(({ selectors }) => selectors.length > 0)) {
      host.suggestPhase(host.literalOf(test(variantOf(host.terms.value(term.sort.defaultValue(), term.sort))!)));
    }
  }

  /** No value holds itself. */
  forbid(cycle: readonly Link[]): void {
    const { terms } = this.host;
    this.add(cycle.map(({ field }, i) => terms.not(terms.eq(field, cycle[(i + 1) % cycle.length].label))));
  }

  /**
   * For two terms that must differ but have one value: their labels are equal if their fields are, and so on down to
   * the fields that other theories give values to. The search must then tell one pair of those apart.
   */
  compare(first: Term, second: Term): void {
    const { classes, joined } = this;
    const { terms } = this.host;
    const labelOf = (term: Term): Term | undefined => (term.value === undefined ? classes.rootOf(term)?.label : term);
    const seen = new Set<Term>();
    for (const pending = [[first, second]]; pending.length > 0;) {
      const [a, b] = pending.pop()!;
      const [left, right] = [labelOf(a), labelOf(b)];
      if (!left || !right || !variantOf(left) || classes.areEqual(a, b)) continue;
      const equality = terms.eq(left, right);
      if (equality.value !== undefined || seen.has(equality)) continue;
      seen.add(equality);
      const pairs = fieldPairs(left, right, terms);
      if (!joined.has(equality)) this.add([equality, ...pairs.map(([x, y]) => terms.not(terms.eq(x, y)))]);
      joined.add(equality);
      for (const pair of pairs) pending.push(pair);
    }
  }

  /** Whether two terms are in one class, or congruence sees to it that they are equal. */
  private areKeptEqual(a: Term, b: Term): boolean {
    const { classes } = this;
    if (classes.areEqual(a, b)) return true;
    return a.operator === b.operator && probeOf(a) !== undefined && classes.areEqual(a.args[0], b.args[0]);
  }

  private imply(premise: Term, conclusion: Term): void {
    const known = this.conclusions.get(premise) ?? this.conclusions.set(premise, new Set()).get(premise)!;
    if (known.has(conclusion)) return;
    known.add(conclusion);
    this.add([this.host.terms.not(premise), conclusion]);
  }

  private add(clause: readonly Term[]): void {
    const { host } = this;
    if (clause.includes(host.terms.true)) return;
    host.addLemma(clause.filter((formula) => formula !== host.terms.false).map((formula) => host.literalOf(formula)));
    this.count++;
  }
}
