// Ties `str.to_int` to its digits, when the string that was found has another number than arithmetic gave it.
import type { Rational, Term } from '@dpllt/core';
import { plus, times, total } from '../language/builder.js';
import { DIGIT_ZERO } from '../language/semantics.js';
import { codeUnitsOf } from '../language/word.js';
import { TooLarge } from '../regex/regexes.js';
import type { Context } from './context.js';

/** So many of a term's values are tried by their spelling, before its digits become unknowns of arithmetic. */
const MAX_SPELLINGS = 4;
const MAX_DIGITS = 1000;

/** `actual` is the string's own number, and `round` counts the earlier calls for this term. */
export function refineNumeral(c: Context, number: Term, actual: Rational, round: number): void {
  const { automata, w } = c;
  const [text] = number.args;
  const value = (c.host.valueOf(number) as Rational).numerator;
  if (value < 0n || actual.sign() < 0) return;
  const spelling = codeUnitsOf(`${value}`);
  const zeros = automata.star(automata.word([DIGIT_ZERO]));
  const digit = automata.range(DIGIT_ZERO, DIGIT_ZERO + 9);

  // The order of magnitude is a regular property, and holds for any number of leading zeros.
  for (const count of [spelling.length - 1, spelling.length]) {
    const isShort = c.inLanguage(text, automata.concat(zeros, automata.loop(digit, 0, count)));
    const isSmall = w.below(number, 10n ** BigInt(count));
    c.imply([w.atMost(0, number), isSmall], isShort);
    c.imply([], isSmall, w.not(isShort));
  }
  if (round < MAX_SPELLINGS) {
    // Arithmetic and the string take turns to have their way.
    const tried = round % 2 === 0 ? value : actual.numerator;
    const isSpelt = c.inLanguage(text, automata.concat(zeros, automata.word(codeUnitsOf(`${tried}`))));
    c.suggest(w.equal(number, tried));
    c.imply([w.equal(number, tried)], isSpelt);
    c.imply([], w.equal(number, tried), w.not(isSpelt));
    return;
  }

  // The digits are counted from the end, so that the lemma serves every length.
  if (spelling.length > MAX_DIGITS) throw new TooLarge(`a numeral has over ${MAX_DIGITS} digits`);
  const isInRange = [w.atMost(0, number), w.below(number, 10n ** BigInt(spelling.length))];
  const digits = spelling.map((_, place) => {
    const code = w.codeAt(text, plus(w.length(text), -1 - place));
    const own = w.choose(w.below(place, w.length(text)), plus(code, -DIGIT_ZERO), 0);
    c.imply([isInRange[0]], w.atMost(0, own));
    c.imply([isInRange[0]], w.atMost(own, 9));
    return times(10n ** BigInt(place), own);
  });
  c.imply(isInRange, w.equal(number, total(digits)));
}
