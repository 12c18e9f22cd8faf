import { INT, LE, LinearSum, MOD } from '@dpllt/theory-arith';
import { Rational, type Term } from '@dpllt/core';
import { bitLength, ones, powerOfTwo } from '../language/bits.js';
import type { Builder } from '../language/builder.js';
import { nameOf } from '../language/operators.js';
import { MAX_WIDTH, widthOf } from '../language/sort.js';
import { type Rules, on } from './rule.js';

export function isConversionToInt(term: Term): boolean {
  return nameOf(term) === 'ubv_to_int' || nameOf(term) === 'sbv_to_int';
}

/** Σ coefficient · word + constant, with nothing negative. */
class Side {
  readonly summands: [word: Term, coefficient: bigint][] = [];
  constant = 0n;

  get greatest(): bigint {
    return this.summands.reduce((sum, [word, factor]) => sum + factor * ones(widthOf(word)), this.constant);
  }

  toTerm(width: number, w: Builder): Term {
    const start = w.constant(this.constant, width);
    return this.summands.reduce((sum, [word, factor]) => w.add(w.mul(w.resize(word, width), factor), sum), start);
  }
}

/** The two sides of `sum ~ 0` for a sum of conversions. A signed word is its bits with the first flipped, less a half. */
function sidesOf(sum: LinearSum, w: Builder): [left: Side, right: Side] {
  const [left, right] = [new Side(), new Side()];
  let constant = sum.constant.numerator;
  for (const [leaf, { numerator: factor }] of sum.monomials()) {
    const half = nameOf(leaf) === 'sbv_to_int' ? powerOfTwo(widthOf(leaf.args[0]) - 1) : 0n;
    constant -= factor * half;
    (factor > 0n ? left : right).summands.push([w.binary('bvxor', leaf.args[0], half), factor > 0n ? factor : -factor]);
  }
  if (constant > 0n) left.constant = constant;
  else right.constant = -constant;
  return [left, right];
}

export const INTEGER_RULES: Rules = {
  /** A comparison of integers that all come from words is one of words, at a width where nothing wraps around. */
  'compare-as-words': on('Int atom', (w, x, y, term) => {
    const difference = LinearSum.difference(x, y);
    if (difference.coefficients.size === 0 || ![...difference.coefficients.keys()].every(isConversionToInt))
      return false;
    const sides = sidesOf(difference, w);
    const width = Math.max(...sides.map((side) => bitLength(side.greatest)));
    if (width > MAX_WIDTH) return undefined;
    const [left, right] = sides.map((side) => side.toTerm(width, w));
    return term.operator === LE ? w.ule(left, right) : w.eq(left, right);
  }),

  'word-of-words': on('int_to_bv', (w, x, _, term) => {
    const sum = LinearSum.of(x);
    if (![...sum.coefficients.keys()].every(isConversionToInt)) return undefined;
    const width = widthOf(term);
    return sum.monomials().reduce(
      (total, [leaf, factor]) => {
        const [word] = leaf.args;
        const resized = nameOf(leaf) === 'sbv_to_int' ? w.resizeSigned(word, width) : w.resize(word, width);
        return w.add(w.mul(resized, factor.numerator), total);
      },
      w.constant(sum.constant.numerator, width),
    );
  }),

  'integer-of-integer': on(
    'ubv_to_int',
    ({ terms }, x) =>
      nameOf(x) === 'int_to_bv' &&
      terms.apply(MOD, [x.args[0], terms.value(Rational.from(powerOfTwo(widthOf(x))), INT)]),
  ),

  'integer-of-padded': on(
    'ubv_to_int',
    (w, x) => nameOf(x) === 'concat' && x.args[0] === w.like(x.args[0], 0n) && w.apply('ubv_to_int', [x.args[1]]),
  ),
};
