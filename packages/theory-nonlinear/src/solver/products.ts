import { type Bounds, type Host, Rational, type Term } from '@dpllt/core';
import { Irrational, LinearSum, REAL, isAtMostZero, isOpenDivision, isProduct } from '@dpllt/theory-arith';
import { divisionClauses } from '../language/division.js';
import { Expander } from '../language/expander.js';
import { Polynomial, monomialKey } from '../language/polynomial.js';

/** A factor of a product. */
export interface Operand {
  readonly term: Term;
  readonly sum: LinearSum;
  readonly bounds: Bounds;
}

/** A product of two terms. To linear arithmetic it is an unknown. */
export interface Product {
  readonly term: Term;
  readonly left: Operand;
  readonly right: Operand;
  /** The sum of monomials that it equals, unless it is one. */
  readonly expansion: LinearSum | undefined;
}

/** The non-linear terms of the search. It adds the lemmas that define them, as far as linear ones can. */
export class Products {
  readonly byTerm = new Map<Term, Product>();
  /** The products that are monomials, by their keys. */
  readonly monomials = new Map<string, Term>();
  /** Each irrational number has an unknown that stands for it, since arithmetic on numbers would fold them away. */
  readonly proxies = new Map<Term, Term>();
  /** For such an unknown: the formulas that pin it down. */
  readonly pins = new Map<Term, Term[]>();
  readonly expander = new Expander((leaf) => this.proxies.get(leaf) ?? leaf);

  constructor(
    private readonly host: Host,
    private readonly boundsOf: (term: Term) => Bounds,
  ) {}

  register(term: Term): void {
    if (isProduct(term)) this.addProduct(term);
    else if (isOpenDivision(term)) for (const clause of divisionClauses(term, this.host.terms)) this.define(clause);
    else if (term.value instanceof Irrational) this.addIrrational(term, term.value);
  }

  /** The sum with unknowns in the places of irrational numbers. */
  withProxies(sum: LinearSum): LinearSum {
    if (this.proxies.size === 0) return sum;
    const result = new LinearSum(sum.constant);
    for (const [leaf, coefficient] of sum.coefficients) result.addLeaf(this.proxies.get(leaf) ?? leaf, coefficient);
    return result;
  }

  /** Whether linear arithmetic has a value for each monomial of the polynomial. */
  isKnown({ summands }: Polynomial): boolean {
    return summands.every(([monomial]) => monomial.length < 2 || this.monomials.has(monomialKey(monomial)));
  }

  /** Whether a product was too large to multiply out. */
  isOpaque({ term }: Product): boolean {
    return this.expander.expandLeaf(term).summands[0]?.[0][0] === term;
  }

  private addProduct(term: Term): void {
    const { terms } = this.host;
    const operandOf = (factor: Term): Operand => ({
      term: factor,
      sum: this.withProxies(LinearSum.of(factor)),
      bounds: this.boundsOf(factor),
    });
    // To ask for its bounds is what gives it a value.
    this.boundsOf(term);
    const polynomial = this.expander.expandLeaf(term);
    const expansion = polynomial.toSum(terms);
    const isMonomial = expansion.coefficients.has(term);
    const [left, right] = term.args.map(operandOf);
    this.byTerm.set(term, { term, left, right, expansion: isMonomial ? undefined : expansion });
    if (isMonomial) return void this.monomials.set(monomialKey(polynomial.summands[0][0]), term);
    const difference = LinearSum.of(term).addSum(expansion, Rational.MINUS_ONE);
    for (const sign of [Rational.ONE, Rational.MINUS_ONE]) this.define([isAtMostZero(difference.times(sign), terms)]);
  }

  private addIrrational(term: Term, value: Irrational): void {
    const { terms } = this.host;
    const proxy = terms.fresh('root', REAL);
    const zero = Polynomial.of(value.polynomial.map((c, i) => [new Array<Term>(i).fill(proxy), Rational.from(c)]));
    const [low, high] = value.isolation();
    const sums = [
      ...[Rational.ONE, Rational.MINUS_ONE].map((sign) => zero.times(sign).toSum(terms)),
      new LinearSum(low).addLeaf(proxy, Rational.MINUS_ONE),
      new LinearSum(high.neg()).addLeaf(proxy, Rational.ONE),
    ];
    const pins = sums.map((sum) => isAtMostZero(sum, terms));
    this.proxies.set(term, proxy);
    this.pins.set(proxy, pins);
    for (const formula of [terms.eq(proxy, term), ...pins]) this.define([formula]);
  }

  private define(clause: readonly Term[]): void {
    this.host.addLemma(clause.map((formula) => this.host.literalOf(formula)));
  }
}
