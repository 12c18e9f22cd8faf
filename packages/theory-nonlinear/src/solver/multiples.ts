// Lemmas that relate several products: a comparison, multiplied by a term of known sign.
import { Rational, type Term } from '@dpllt/core';
import { DIV, INT, LinearSum } from '@dpllt/theory-arith';
import { type Comparison, NEGATIVE, POSITIVE, ZERO, only, productSigns } from '../language/comparison.js';
import { type Monomial, Polynomial, monomialKey, without } from '../language/polynomial.js';
import type { Operand, Product, Products } from './products.js';
import type { Fact } from './relevance.js';
import { AT_LEAST, AT_MOST, type Round } from './round.js';

/** The multiple of a longer fact is unlikely to consist of known products. */
const MAX_FACT_SIZE = 12;
/** The largest gap between two whole factors that gets lemmas of its own, which keeps those finitely many. */
const MAX_GAP = 2;
/** In a family of up to this many products, sums of three are looked at too. */
const MAX_SMALL_FAMILY = 5;

/** A product, among those that share one of its factors. */
interface Member {
  readonly product: Product;
  readonly shared: Operand;
  readonly other: Operand;
  readonly rank: Rational;
}

/** That a sum has the sign that it has now. */
function asItIs(sum: LinearSum, round: Round): Comparison {
  return { sum, signs: only(round.evaluate(sum).sign()) };
}

function combined(a: LinearSum, b: LinearSum, factor = Rational.MINUS_ONE): LinearSum {
  return a.times(Rational.ONE).addSum(b, factor);
}

/** `product` is first · second. If one of those is 0, the other does not matter. */
function refuteProduct(first: Comparison, second: Comparison, product: LinearSum, round: Round): boolean {
  const premises = first.signs === ZERO ? [first] : second.signs === ZERO ? [second] : [first, second];
  return round.refute(premises, { sum: product, signs: productSigns(first.signs, second.signs) });
}

/**
 * `product` is whole · factor. Its quotient by the factor has to be the whole number, so this objects with the nearest
 * bound between the two. It is what makes quotients and remainders unique.
 */
function refuteGap(whole: LinearSum, factor: LinearSum, product: LinearSum, round: Round): boolean {
  const [value, divisor] = [round.evaluate(whole), round.evaluate(factor)];
  if (divisor.isZero()) return false;
  const quotient = round.evaluate(product).div(divisor);
  const side = value.compare(quotient);
  // Mirrored, so that the whole number is the greater.
  const mirror = Rational.of(side);
  const gap = Math.max(-MAX_GAP, quotient.mul(mirror).floor().toNumber() + 1);
  if (side === 0 || gap > Math.min(MAX_GAP, value.mul(mirror).toNumber())) return false;
  const shift = Rational.of(gap).mul(mirror).neg();
  const bound = { sum: combined(whole, new LinearSum(shift), Rational.ONE), signs: side > 0 ? AT_LEAST : AT_MOST };
  return refuteProduct(bound, asItIs(factor, round), combined(product, factor, shift), round);
}

/** A quotient against the sum of two other factors, as when a multiple of the divisor is added to a dividend. */
function refuteSums(members: readonly Member[], round: Round): void {
  if (members.length > MAX_SMALL_FAMILY) return;
  for (const total of members.filter(({ other }) => other.term.operator === DIV)) {
    const parts = members.filter((member) => member !== total);
    for (const [i, a] of parts.entries()) {
      for (const b of parts.slice(0, i)) {
        const whole = combined(combined(total.other.sum, a.other.sum), b.other.sum);
        const product = combined(
          LinearSum.difference(total.product.term, a.product.term),
          LinearSum.of(b.product.term),
        );
        refuteGap(whole, total.shared.sum, product, round);
      }
    }
  }
}

/** Products that share a factor are in the order of their other factors, and squares in that of their magnitudes. */
export function refuteOrders(products: readonly Product[], round: Round, limit: number): void {
  const families = new Map<Term | 'squares', Member[]>();
  for (const product of products) {
    const { left, right } = product;
    const join = (family: Term | 'squares', shared: Operand, other: Operand): void => {
      const value = round.evaluate(other.sum);
      const member = { product, shared, other, rank: family === 'squares' ? value.abs() : value };
      if (!families.get(family)?.push(member)) families.set(family, [member]);
    };
    join(left.term, left, right);
    join(left.term === right.term ? 'squares' : right.term, right, left);
  }
  for (const [family, members] of families) {
    const before = round.lemmaCount;
    members.sort((a, b) => a.rank.compare(b.rank));
    for (let i = 1; i < members.length && round.lemmaCount < limit; i++) {
      const [a, b] = [members[i - 1], members[i]];
      const factor = family === 'squares' ? combined(a.other.sum, b.other.sum, Rational.ONE) : a.shared.sum;
      const difference = LinearSum.difference(a.product.term, b.product.term);
      const distance = combined(a.other.sum, b.other.sum);
      if (refuteProduct(asItIs(distance, round), asItIs(factor, round), difference, round)) continue;
      if (a.product.term.sort === INT && b.product.term.sort === INT) refuteGap(distance, factor, difference, round);
    }
    if (round.lemmaCount === before && before < limit && family !== 'squares') refuteSums(members, round);
  }
}

/** Multiplies facts so that one of the wrong products appears in them, and no unknown one does. */
export function refuteMultiples(
  wrong: readonly Product[],
  facts: readonly Fact[],
  products: Products,
  round: Round,
  limit: number,
): void {
  const { terms } = round.host;
  const uses = new Map<string, Fact[]>();
  for (const fact of facts) {
    const { summands, size } = fact.polynomial;
    if (size > MAX_FACT_SIZE || fact.signs === (NEGATIVE | POSITIVE) || fact.sum.coefficients.size < 2) continue;
    for (const key of summands.map(([monomial]) => monomialKey(monomial)))
      if (!uses.get(key)?.push(fact)) uses.set(key, [fact]);
  }
  const tried = new Set<string>();
  const multiply = (part: Monomial, multiplier: Monomial): void => {
    const attempt = `${monomialKey(part)} ${monomialKey(multiplier)}`;
    const factor = Polynomial.monomial(multiplier);
    if (tried.has(attempt) || !products.isKnown(factor)) return;
    tried.add(attempt);
    for (const { polynomial, signs, literals } of uses.get(monomialKey(part)) ?? []) {
      const multiple = polynomial.times(Rational.ONE, multiplier);
      if (round.lemmaCount >= limit || !products.isKnown(multiple)) continue;
      const premise = asItIs(factor.toSum(terms), round);
      if (premise.signs === ZERO && signs !== ZERO) continue;
      const conclusion = { sum: multiple.toSum(terms), signs: productSigns(signs, premise.signs) };
      round.refute(signs === ZERO ? [] : [premise], conclusion, literals);
    }
  };
  for (const { term, expansion } of wrong) {
    const [monomial] = expansion ? [[]] : products.expander.expandLeaf(term).summands[0];
    for (const variable of monomial.length > 1 ? new Set(monomial) : []) {
      multiply(without(monomial, [variable]), [variable]);
      multiply([variable], without(monomial, [variable]));
    }
  }
}
