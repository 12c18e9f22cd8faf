import { type Notation, type Operator, Rational, SortError, type Syntax, type Term, type TermStore } from '@dpllt/core';
import { applyCoercing, chainable, expectArity, numericIndices } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { FROM_INT, STR, STRING_OPERATORS } from './operators.js';
import { LOOP, OPEN_REGEX, POWER, RE, REG_LAN } from './patterns.js';
import { DIGIT_ZERO } from './semantics.js';
import { STRING, UTF16_STRING, Word, constantOf, isString, readLiteral, wordIn } from './word.js';

/** The names from before SMT-LIB 2.6. */
const SYNONYMS: Record<string, Operator> = {
  'str.in.re': STR.matches,
  'str.to.re': RE.word,
  'str.to.int': STR.toInt,
  'int.to.str': FROM_INT.get(STRING)!,
  're.nostr': RE.none,
  're.complement': RE.complement,
};

const integer = (value: number, terms: TermStore): Term => terms.value(Rational.from(value), INT);

/** Notation whose faults are reported under its own name, and not that of what it stands for. */
function checked(name: string, takes: readonly ('String' | 'Int')[], build: Notation): Notation {
  return (args, context) => {
    const fits = ({ sort }: Term, i: number): boolean => (takes[i] === 'Int' ? sort === INT : isString(sort));
    if (args.length === takes.length && args.every(fits)) return build(args, context);
    throw new SortError(`${name} takes (${takes.join(' ')}), not (${args.map(({ sort }) => sort).join(' ')})`);
  };
}

const NOTATION: Record<string, Notation> = {
  'str.<': chainable('str.<', (left, right, terms) => terms.apply(STR.isBefore, [left, right])),
  'str.<=': chainable('str.<=', (left, right, terms) => terms.not(terms.apply(STR.isBefore, [right, left]))),
  'str.at': checked('str.at', ['String', 'Int'], (args, { terms }) =>
    terms.apply(STR.substring, [...args, integer(1, terms)]),
  ),
  'str.indexof': (args, { terms }) => terms.apply(STR.indexOf, args.length === 2 ? [...args, integer(0, terms)] : args),
  'str.is_digit': checked('str.is_digit', ['String'], ([text], { terms }) => {
    const ends = [DIGIT_ZERO, DIGIT_ZERO + 9].map((char) => terms.value(new Word([char]), STRING));
    return terms.apply(STR.matches, [text, terms.apply(RE.range, ends)]);
  }),
  'str.utf16': checked('str.utf16', ['String'], ([literal], { terms }) => {
    const chars = constantOf(literal);
    if (!chars) throw new SortError('str.utf16 takes a literal');
    return terms.value(wordIn(UTF16_STRING, chars), UTF16_STRING);
  }),
  char: (args, { terms, indices }) => {
    expectArity('char', args, 0);
    if (!/^#x[\da-fA-F]{1,5}$/.test(indices.join())) throw new SortError('char takes a code, as in (_ char #x41)');
    return terms.value(wordIn(STRING, [parseInt(indices[0].slice(2), 16)]), STRING);
  },
  // Z3 takes a single count as a minimum.
  're.loop': (args, { terms, indices }) => {
    const counts = numericIndices(indices);
    if (counts.length !== 1) return terms.apply(LOOP.at(...counts), args);
    return terms.apply(RE.concat, [terms.apply(POWER.at(...counts), args), terms.apply(RE.star, args)]);
  },
};

for (const [name, operator] of Object.entries(SYNONYMS)) {
  NOTATION[name] = (args, context) => applyCoercing(operator, args, context);
}

/** The language of strings, without a solver for it. */
export const stringSignature: Syntax & { readonly name: string } = {
  name: 'strings',
  sorts: [STRING, UTF16_STRING, REG_LAN, OPEN_REGEX],
  operators: [...STRING_OPERATORS, ...Object.values(RE)],
  families: [LOOP, POWER],
  notation: NOTATION,
  grammar: {
    literal: (spelling, terms) => (spelling[0] === '"' ? terms.value(readLiteral(spelling), STRING) : undefined),
  },
};
