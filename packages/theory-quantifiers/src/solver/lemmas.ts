import { AND, type Host, type Literal, NOT, OR, type Term, conjunctsOf } from '@dpllt/core';
import { bodyAt } from '../language/binders.js';
import type { Axiom } from '../matching/axiom.js';
import { remember, skolemsOf } from '../proof/origins.js';
import type { Ages } from './ages.js';

/** An atom ∃x. φ of the search. */
export interface Quantifier {
  readonly formula: Term;
  readonly literal: Literal;
  /** What the lemmas say while it is true, and while it is false. These are relevant whenever it is. */
  readonly whenTrue: Term[];
  readonly whenFalse: Term[];
  /** Set when it is first false: its rules, or that linear arithmetic decides it. */
  axioms?: readonly Axiom[] | 'linear';
}

/** Makes the lemmas about quantifiers, and counts them. */
export class Lemmas {
  count = 0;
  private readonly quantifiers = new Map<Term, Quantifier>();

  constructor(
    protected readonly host: Host,
    protected readonly ages: Ages,
  ) {}

  quantifierOf(formula: Term): Quantifier {
    const { quantifiers, host } = this;
    if (!quantifiers.has(formula))
      quantifiers.set(formula, { formula, literal: host.literalOf(formula), whenTrue: [], whenFalse: [] });
    return quantifiers.get(formula)!;
  }

  add(clause: readonly Term[]): void {
    this.host.addLemma(clause.map((formula) => this.host.literalOf(formula)));
    this.count++;
  }

  /** Adds a formula that only says what a new constant is, and lists it among the `roots` of relevancy. */
  define(formula: Term, roots: Term[]): void {
    this.ages.note(formula, 0);
    roots.push(formula);
    this.add([formula]);
  }

  /** ∃x. φ → φ(c), for new constants c. */
  skolemise({ formula, whenTrue }: Quantifier): void {
    const { host, ages } = this;
    const { terms } = host;
    const skolems = skolemsOf(formula, terms);
    const body = host.simplify(bodyAt(formula, skolems, terms));

    ages.note(body, ages.generationOf(formula));
    whenTrue.push(body);
    for (const conjunct of conjunctsOf([body], terms)) {
      const clause = [terms.not(formula), ...this.disjunctsOf(conjunct)];
      remember(clause, formula, { skolems });
      this.add(clause);
    }
  }

  /** The rules of a false quantifier that is not linear, if there is instantiation. */
  axiomsOf?(quantifier: Quantifier): Axiom[];

  protected disjunctsOf(formula: Term): readonly Term[] {
    const { terms } = this.host;
    const isClause = formula.operator === OR || (formula.operator === NOT && formula.args[0].operator === AND);
    return isClause ? conjunctsOf([terms.not(formula)], terms).map((conjunct) => terms.not(conjunct)) : [formula];
  }
}
