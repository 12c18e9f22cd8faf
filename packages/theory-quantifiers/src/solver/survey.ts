import { BOOL, EQ, EXISTS, type Host, type Sort, type Term, negate } from '@dpllt/core';
import { isLinear } from '../elimination/purify.js';
import { Skolem, parametersOf } from '../language/binders.js';
import { LAMBDA } from '../language/lambda.js';
import { isAbsolute } from '../language/sorts.js';
import type { Axiom } from '../matching/axiom.js';
import { append } from '../matching/classes.js';
import { LAMBDA_NAME, SKOLEM, factsAbout } from '../proof/origins.js';
import { isLookup } from '../rules/shapes.js';
import type { Ages } from './ages.js';
import { charge } from './errand.js';
import type { Lemmas, Quantifier } from './lemmas.js';
import { Relevancy } from './relevancy.js';

/** A survey stands for all that is then done with its terms. */
const TERMS_PER_EFFORT = 8;

/** What the relevant binders ask for under the present assignment. */
export class Survey {
  /** True, and still without witnesses. */
  readonly affirmed: Quantifier[] = [];
  /** False, and of linear arithmetic. */
  readonly linear: Quantifier[] = [];
  /** The rules of the other false ones, unless they have been written out. */
  readonly axioms: Axiom[] = [];
  /** Whether there are such others. */
  exceedsArithmetic = false;
  private visited = 0;

  constructor(
    readonly relevancy: Relevancy,
    private readonly inventory: Inventory,
  ) {}

  /** Makes a term relevant, with all that the lemmas say of the binders in it. */
  include(root: Term): void {
    const { relevancy, inventory } = this;
    relevancy.include(root);
    while (this.visited < relevancy.binders.length) {
      const binder = relevancy.binders[this.visited++];
      const consequences =
        binder.operator === EXISTS
          ? this.visit(inventory.lemmas.quantifierOf(binder))
          : inventory.meaningOf(binder).roots;
      for (const formula of consequences) relevancy.include(formula);
    }
  }

  private visit(quantifier: Quantifier): readonly Term[] {
    if (this.relevancy.truthOf(quantifier.formula)) {
      if (quantifier.whenTrue.length === 0) this.affirmed.push(quantifier);
      return quantifier.whenTrue;
    }
    if (!quantifier.axioms && isLinear(quantifier.formula)) {
      quantifier.axioms = 'linear';
      // It is decided at the values of these, so a model has to keep them.
      for (const parameter of parametersOf(quantifier.formula)) quantifier.whenFalse.push(parameter);
    }
    quantifier.axioms ??= this.inventory.lemmas.axiomsOf?.(quantifier) ?? [];
    this.exceedsArithmetic ||= quantifier.axioms !== 'linear';
    if (quantifier.axioms === 'linear') this.linear.push(quantifier);
    else for (const axiom of quantifier.axioms) if (!axiom.isExpanded) this.axioms.push(axiom);
    return quantifier.whenFalse;
  }
}

/** Sorts the terms of the search by what they mean for quantifiers. */
export class Inventory {
  readonly skolems: Term[] = [];
  private readonly equalities: Term[] = [];
  /** What other theories have brought: a read at the index where two arrays differ, say. */
  private readonly foreign: Term[] = [];
  /** The applications of symbols whose tables are a theory's business. They always matter. */
  private readonly owned: Term[] = [];
  private readonly members = new Map<Sort, Term[]>();
  private readonly inhabitants = new Map<Sort, Term>();
  private readonly lambdas = new Map<Term, { array: Term; roots: Term[] }>();
  private sorted = 0;

  constructor(
    private readonly host: Host,
    private readonly announced: readonly Term[],
    private readonly ages: Ages,
    readonly lemmas: Lemmas,
  ) {}

  survey(roots: readonly Term[]): Survey {
    const { host, ages } = this;
    for (const root of roots) ages.note(root, 0);
    while (this.sorted < this.announced.length) this.sort(this.announced[this.sorted++]);
    const relevancy = new Relevancy(host, this.equalities, ages.weightOf);
    const survey = new Survey(relevancy, this);
    for (const root of roots) survey.include(root);
    for (const term of this.owned) survey.include(term);
    for (const term of this.foreign) {
      const matters =
        term.operator === EXISTS
          ? this.isNeeded(term)
          : term.args.every((arg) => relevancy.has(arg) || arg.args.length === 0);
      if (matters) survey.include(term);
    }
    charge(host.budget, (relevancy.relevant.length + survey.axioms.length) / TERMS_PER_EFFORT);
    return survey;
  }

  /** A lambda's axiom speaks of a constant that equals it, since a read of the lambda itself is simplified away. */
  meaningOf(lambda: Term): { array: Term; roots: Term[] } {
    const { host, lemmas } = this;
    const { terms } = host;
    let known = this.lambdas.get(lambda);
    if (!known) {
      this.lambdas.set(lambda, (known = { array: lambda, roots: [] }));
      if (lambda.operator !== LAMBDA) return known;
      known.array = LAMBDA_NAME.create([lambda], terms);
      for (const fact of factsAbout(known.array, terms)) lemmas.define(fact, known.roots);
    }
    return known;
  }

  /** The terms of an uninterpreted sort. */
  termsOf(sort: Sort): readonly Term[] {
    return this.members.get(sort) ?? [];
  }

  /** A term for a sort that has no relevant one. */
  readonly inhabitantOf = (sort: Sort): Term => {
    const { terms } = this.host;
    if (!this.inhabitants.has(sort)) {
      this.inhabitants.set(
        sort,
        isAbsolute(sort) && sort.parameters.length === 0
          ? terms.value(sort.defaultValue(), sort)
          : terms.fresh('member', sort),
      );
    }
    return this.inhabitants.get(sort)!;
  };

  private sort(term: Term): void {
    const { operator, args, sort } = term;
    if (operator === EQ) this.equalities.push(term);
    if (operator instanceof Skolem || SKOLEM.subjectsOf(term)) this.skolems.push(term);
    if (!sort.domain) append(this.members, sort, term);
    if (operator.isUninterpreted && !this.host.isFree(operator)) this.owned.push(term);
    else if (!this.ages.isKnown(term) && args.length > 0 && (sort !== BOOL || isLookup(term) || operator === EXISTS))
      this.foreign.push(term);
  }

  private isNeeded(atom: Term): boolean {
    const { host } = this;
    const literal = host.literalOf(atom);
    return host.isNeeded(host.truthOf(literal) ? literal : negate(literal));
  }
}
