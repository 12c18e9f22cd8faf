import { BOOL, Operator, Rational, type Sort, type Value } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { Automata } from '../regex/derivatives.js';
import { type Pattern, REG_LAN, compile } from './patterns.js';
import { DOLLAR, expand, indexOf, isBefore, join, occursAt, patternMatcher, replaceEach } from './semantics.js';
import { replaceFirst, substring, toInteger, wordMatcher } from './semantics.js';
import { type Chars, STRING, UTF16_STRING, Word, alphabetSize, charsIn, codeUnitsOf, isString } from './word.js';

/** In a signature: either sort of strings, but the same throughout. */
const TEXT = STRING;

type Result = Chars | number | bigint | boolean;

/** `compute` gets a string as its characters, and an Int as a number, which is rounded only far past any length. */
function operator<Args extends unknown[]>(
  name: string,
  domain: readonly Sort[],
  range: Sort,
  compute: (...args: Args) => Result,
): Operator {
  const plain = (value: Value): unknown =>
    value instanceof Word ? value.chars : value instanceof Rational ? Number(value.num) : value;
  return new Operator(name, {
    sortOf(args) {
      const fit = (sort: Sort): Sort => (sort === TEXT && isString(args[0]) ? args[0] : sort);
      return args.length === domain.length && domain.every((sort, i) => fit(sort) === args[i]) ? fit(range) : undefined;
    },
    evaluate(args) {
      const result = compute(...(args.map(plain) as Args));
      return typeof result === 'boolean'
        ? result
        : typeof result === 'object'
          ? new Word(result)
          : Rational.from(result);
    },
  });
}

export const STR = {
  concat: new Operator('str.++', {
    sortOf: (args) => (isString(args[0]) && args.every((sort) => sort === args[0]) ? args[0] : undefined),
    evaluate: (args) => new Word(join(args.map(charsIn))),
  }),
  length: operator('str.len', [TEXT], INT, (text: Chars) => text.length),
  substring: operator('str.substr', [TEXT, INT, INT], TEXT, substring),
  isBefore: operator('str.<', [TEXT, TEXT], BOOL, isBefore),
  isPrefix: operator('str.prefixof', [TEXT, TEXT], BOOL, (part: Chars, text: Chars) => occursAt(text, part, 0)),
  isSuffix: operator('str.suffixof', [TEXT, TEXT], BOOL, (part: Chars, text: Chars) =>
    occursAt(text, part, text.length - part.length),
  ),
  contains: operator('str.contains', [TEXT, TEXT], BOOL, (text: Chars, part: Chars) => indexOf(text, part, 0) >= 0),
  indexOf: operator('str.indexof', [TEXT, TEXT, INT], INT, indexOf),
  toCode: operator('str.to_code', [TEXT], INT, (text: Chars) => (text.length === 1 ? text[0] : -1)),
  toInt: operator('str.to_int', [TEXT], INT, toInteger),
  matches: operator('str.in_re', [TEXT, REG_LAN], BOOL, (text: Chars, pattern: Pattern) => {
    const automata = new Automata();
    return automata.accepts(compile(pattern, automata), text);
  }),

  replace: operator('str.replace', [TEXT, TEXT, TEXT], TEXT, (text: Chars, part: Chars, by: Chars) =>
    replaceFirst(text, wordMatcher(text, part), by),
  ),
  replaceAll: operator('str.replace_all', [TEXT, TEXT, TEXT], TEXT, (text: Chars, part: Chars, by: Chars) =>
    part.length === 0 ? text : replaceEach(text, wordMatcher(text, part), () => by),
  ),
  replaceMatch: operator('str.replace_re', [TEXT, REG_LAN, TEXT], TEXT, (text: Chars, pattern: Pattern, by: Chars) =>
    replaceFirst(text, patternMatcher(text, pattern, 0), by),
  ),
  replaceMatches: operator(
    'str.replace_re_all',
    [TEXT, REG_LAN, TEXT],
    TEXT,
    (text: Chars, pattern: Pattern, by: Chars) => replaceEach(text, patternMatcher(text, pattern, 1), () => by),
  ),

  /** A replacement string of JavaScript, given the text before the match, the match and the text after it. */
  expand: operator('str.js_expand', [TEXT, TEXT, TEXT, TEXT], TEXT, (template: Chars, ...context: Chars[]) =>
    expand(template, context),
  ),
  /** What JavaScript's `replaceAll` makes of the text from a position on. */
  replaceFrom: operator(
    'str.js_replace_from',
    [TEXT, TEXT, TEXT, INT],
    TEXT,
    (text: Chars, part: Chars, template: Chars, from: number) => {
      const substitute = (start: number, end: number): Chars =>
        template.includes(DOLLAR) ? expand(template, [text.slice(0, start), part, text.slice(end)]) : template;
      return replaceEach(text, wordMatcher(text, part), substitute, from);
    },
  ),
} as const;

/** An Int does not tell which sort of strings is wanted, so each has its own symbol. */
function fromInteger(name: string, compute: (value: bigint, sort: Sort) => Chars): ReadonlyMap<Sort, Operator> {
  const evaluate = ([value]: readonly Value[], sort: Sort): Word =>
    new Word(compute((value as Rational).numerator, sort));
  return new Map([
    [STRING, new Operator(`str.${name}`, { domain: [INT], range: STRING, evaluate })],
    [UTF16_STRING, new Operator(`str.utf16_${name}`, { domain: [INT], range: UTF16_STRING, evaluate })],
  ]);
}

export const FROM_INT = fromInteger('from_int', (value) => (value < 0n ? [] : codeUnitsOf(`${value}`)));

export const FROM_CODE = fromInteger('from_code', (value, sort) =>
  value >= 0n && value < alphabetSize(sort) ? [Number(value)] : [],
);

export const STRING_OPERATORS: readonly Operator[] = [
  ...Object.values(STR),
  ...FROM_INT.values(),
  ...FROM_CODE.values(),
];
