import { BOOL, EQ, NOT, Operator, Rational, type Term, type TermStore, fold } from '@dpllt/core';
import { LE, LinearSum, isNumeric } from '@dpllt/theory-arith';

/** Symbols that are only written, never solved. Arithmetic itself has just `<=`. */
const [LESS, GREATER, AT_LEAST] = ['<', '>', '>='].map((name) => new Operator(name, { sortOf: () => BOOL }));

/** For output only: comparisons as people write them, `(< r s)` and not `(not (<= 0.0 (+ r (* (- 1.0) s))))`. */
export function readable(formula: Term, terms: TermStore): Term {
  return fold<Term, Term>(formula, (term, args) => {
    const { operator } = term;
    if (operator === NOT && args[0].operator === LE) return terms.apply(GREATER, args[0].args);
    if (operator === NOT && args[0].operator === AT_LEAST) return terms.apply(LESS, args[0].args);
    if (operator !== LE && (operator !== EQ || !isNumeric(args[0].sort))) return terms.rebuild(term, args);
    const difference = LinearSum.difference(args[0], args[1]);
    const isFlipped = difference.coefficients.size > 0 && difference.normalisingFactor().sign() < 0;
    const left = isFlipped ? difference.times(Rational.MINUS_ONE) : difference;
    const right = new LinearSum(left.constant.neg());
    for (const [leaf, coefficient] of left.coefficients)
      if (coefficient.sign() < 0) right.addLeaf(leaf, coefficient.neg());
    const sides = [left.addSum(right, Rational.ONE), right].map((side) => side.toTerm(args[0].sort, terms));
    return terms.apply(operator === LE && isFlipped ? AT_LEAST : operator, sides);
  });
}
