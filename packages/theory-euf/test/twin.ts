import { BOOL, DISTINCT, EQ, NOT, type Term, type TermStore, subterms } from '@dpllt/core';

/** Congruence closure by its definition: merge congruent pairs until there are none. Formulas are terms like any other. */
export class NaiveClosure {
  private readonly parents = new Map<Term, Term>();
  private readonly universe: Term[];

  constructor(
    private readonly store: TermStore,
    private readonly facts: readonly Term[],
    others: readonly Term[] = [],
  ) {
    this.universe = [...subterms([store.true, store.false, ...facts, ...others])];
    for (const fact of facts) {
      if (fact.operator === NOT) this.merge(fact.args[0], store.false);
      else this.merge(fact, store.true);
      if (fact.operator === EQ) this.merge(fact.args[0], fact.args[1]);
    }
    const applications = this.universe.filter((term) => term.args.length > 0 && term.operator.isUninterpreted);
    const congruent = (a: Term, b: Term) =>
      a.operator === b.operator && a.args.every((arg, i) => this.same(arg, b.args[i]));
    for (let changed = true; changed;) {
      changed = false;
      for (const a of applications)
        for (const b of applications) if (congruent(a, b) && this.merge(a, b)) changed = true;
    }
  }

  get isConsistent(): boolean {
    const apart = (terms: readonly Term[]) => new Set(terms.map((term) => this.find(term))).size === terms.length;
    const separated = this.facts.flatMap(({ operator, args }) => {
      if (operator === DISTINCT) return [args];
      return operator === NOT && args[0].operator === EQ ? [args[0].args] : [];
    });
    return apart(this.universe.filter((term) => term.value !== undefined)) && separated.every(apart);
  }

  /** The truth of an equality or a predicate, as far as the classes alone tell. */
  truthOf(atom: Term): boolean | undefined {
    if (atom.operator === EQ && atom.args[0].sort !== BOOL && this.same(atom.args[0], atom.args[1])) return true;
    return this.same(atom, this.store.true) ? true : this.same(atom, this.store.false) ? false : undefined;
  }

  same(a: Term, b: Term): boolean {
    return this.find(a) === this.find(b);
  }

  private find(term: Term): Term {
    return this.parents.has(term) ? this.find(this.parents.get(term)!) : term;
  }

  private merge(a: Term, b: Term): boolean {
    if (this.same(a, b)) return false;
    this.parents.set(this.find(a), this.find(b));
    return true;
  }
}
