import type { Signature } from '@dpllt/checker';
import { DISTINCT, EQ, NOT, type Rule, type Term } from '@dpllt/core';

/** Classes of terms that are known to be equal. A class with a value has it as its root. */
class Classes {
  /** Two different values have been made equal. */
  hasClash = false;
  private readonly parents = new Map<Term, Term>();

  rootOf(term: Term): Term {
    let root = term;
    while (this.parents.has(root)) root = this.parents.get(root)!;
    for (let member = term; member !== root;) {
      const parent = this.parents.get(member)!;
      this.parents.set(member, root);
      member = parent;
    }
    return root;
  }

  areEqual(left: Term, right: Term): boolean {
    return this.rootOf(left) === this.rootOf(right);
  }

  merge(left: Term, right: Term): void {
    const [a, b] = [this.rootOf(left), this.rootOf(right)];
    if (a === b) return;
    if (a.value === undefined) this.parents.set(a, b);
    else if (b.value === undefined) this.parents.set(b, a);
    else this.hasClash = true;
  }
}

/**
 * The negated clause gives equalities, and each pair of terms in the evidence one more: two applications of a symbol to
 * equal arguments, or an application and the value that it has. They must contradict the negated clause.
 */
const congruence: Rule = ({ formulas, terms }, evidence) => {
  const classes = new Classes();
  const facts = formulas.map((formula) => terms.not(formula));
  for (const fact of facts) {
    classes.merge(fact, terms.true);
    classes.merge(terms.not(fact), terms.false);
    if (fact.operator === EQ) classes.merge(fact.args[0], fact.args[1]);
  }
  const rootsOf = (args: readonly Term[]): Term[] => args.map((arg) => classes.rootOf(arg));
  const match = (left: readonly Term[], right: readonly Term[]): boolean =>
    left.length === right.length && left.every((arg, i) => classes.areEqual(arg, right[i]));
  const follows = (left: Term, right: Term): boolean => {
    // Two bodies may be equal for one value of their variables, and not for all.
    if (left.operator.spec.isBinder) return false;
    if (right.value !== undefined) return terms.rebuild(left, rootsOf(left.args)) === right;
    if (left.operator !== right.operator) return false;
    // The sides of an equality have no order of their own.
    return match(left.args, right.args) || (left.operator === EQ && match(left.args, right.args.toReversed()));
  };

  for (const [left, right] of evidence.rest(() => [evidence.term(), evidence.term()])) {
    if (!follows(left, right)) return false;
    classes.merge(left, right);
  }
  const isViolated = ({ operator, args }: Term): boolean =>
    operator === DISTINCT
      ? new Set(rootsOf(args)).size < args.length
      : operator === NOT && args[0].operator === EQ && classes.areEqual(args[0].args[0], args[0].args[1]);
  return classes.hasClash || facts.some(isViolated);
};

export const eufRules: Signature = { name: 'euf', rules: { congruence } };
