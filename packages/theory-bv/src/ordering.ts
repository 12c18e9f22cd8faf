import { type Ordering, Rational, type Term, type TermStore } from '@dpllt/core';
import { ones, powerOfTwo } from './language/bits.js';
import { Builder } from './language/builder.js';
import { nameOf } from './language/operators.js';
import { isBitVec, widthOf } from './language/sort.js';
import { isConversionToInt } from './simplify/integers.js';

/** As an objective a word has no sign, unless it is under `sbv_to_int`. */
export function ordering(term: Term, terms: TermStore): Ordering | undefined {
  const word = isConversionToInt(term) ? term.args[0] : term;
  if (!isBitVec(word.sort)) return undefined;
  const isSigned = nameOf(term) === 'sbv_to_int';
  const least = isSigned ? -powerOfTwo(widthOf(word) - 1) : 0n;
  return {
    least: Rational.from(least),
    greatest: Rational.from(least + ones(widthOf(word))),
    atMost: ({ numerator }) => new Builder(terms).binary(isSigned ? 'bvsle' : 'bvule', word, numerator),
  };
}
