import {
  BOOL,
  type Notation,
  Rational,
  SortError,
  type Term,
  type TermStore,
  Unsupported,
  expectArity,
  expectFewDigits,
} from '@dpllt/core';
import { atMost, divide, multiply, numberOf, scale, sum, toReal, weighted } from './builders.js';
import { INT, MOD, REAL } from './operators.js';

// Z3's additions to the standard's arithmetic. All are notation for the standard's symbols.

/** Returns a term, unless it is a number past the limit on digits. */
export function modest(term: Term): Term {
  expectFewDigits(term.value);
  return term;
}

/** An Int to a natural power is an Int. A negative power is a Real. */
export function power([base, exponent]: readonly Term[], terms: TermStore): Term {
  const times = numberOf(exponent);
  if (!times?.isInteger())
    throw new Unsupported(`the exponent ${exponent} is not supported: it must be a whole number`);
  if (times.isZero() && numberOf(base)?.isZero() !== false) {
    throw new Unsupported(`${base} to the power 0 is not supported, since 0 to the power 0 is unspecified`);
  }
  if (times.isZero()) return terms.value(Rational.ONE, base.sort);
  let result = base;
  for (const bit of times.abs().num.toString(2).slice(1)) {
    result = modest(multiply(result, result, terms));
    if (bit === '1') result = modest(multiply(result, base, terms));
  }
  return times.sign() > 0 ? result : divide(terms.value(Rational.ONE, REAL), toReal(result, terms), terms);
}

/** Z3's `rem` is `mod` with the sign of the divisor. */
export function remainder([dividend, divisor]: readonly Term[], terms: TermStore): Term {
  const modulus = terms.apply(MOD, [dividend, divisor]);
  const isPositive = atMost(terms.value(Rational.ZERO, INT), divisor, terms);
  if (isPositive === terms.true) return modulus;
  const negated = scale(Rational.MINUS_ONE, modulus, terms);
  return isPositive === terms.false ? negated : terms.ite(isPositive, modulus, negated);
}

type Comparison = (total: Term, bound: Term, terms: TermStore) => Term;

/** `((_ name bound ...weights) ...formulas)` compares the weight of the true formulas with the bound. */
function pseudoBoolean(name: string, hasWeights: boolean, compare: Comparison): [string, Notation] {
  const notation: Notation = (args, { indices, terms }) => {
    expectArity(name, args, 1, Infinity);
    const odd = args.find((arg) => arg.sort !== BOOL);
    if (odd) throw new SortError(`${name} takes Bool arguments, not ${odd.sort}`);
    if (indices.length !== (hasWeights ? 1 + args.length : 1) || !indices.every((index) => /^-?\d+$/.test(index))) {
      const [needs, example] = hasWeights ? [' and a weight for each argument', '4 2 3'] : ['', '1'];
      throw new SortError(`${name} takes a whole bound${needs}, as in ((_ ${name} ${example}) p q)`);
    }
    const [bound, ...weights] = indices.map((index) => Rational.from(index));
    const summands = args.map((arg, i) => weighted(arg, weights[i] ?? Rational.ONE, terms));
    return compare(sum(summands, terms), terms.value(bound, INT), terms);
  };
  return [name, notation];
}

const atLeast: Comparison = (total, bound, terms) => atMost(bound, total, terms);

export const PSEUDO_BOOLEAN: readonly [string, Notation][] = [
  pseudoBoolean('at-most', false, atMost),
  pseudoBoolean('at-least', false, atLeast),
  pseudoBoolean('pble', true, atMost),
  pseudoBoolean('pbge', true, atLeast),
  pseudoBoolean('pbeq', true, (total, bound, terms) => terms.eq(total, bound)),
];
