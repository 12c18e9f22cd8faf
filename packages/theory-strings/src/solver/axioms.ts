// What is said of each term as soon as it appears. For most operations that is their whole definition, in terms of
// lengths, substrings and containment. For those that recur, it is the base case, and unfolding.ts has the step.
import type { Operator, Term } from '@dpllt/core';
import { isConcat, minus, plus, times } from '../language/builder.js';
import { FROM_CODE, FROM_INT, STR } from '../language/operators.js';
import { RE } from '../language/patterns.js';
import { DIGIT_ZERO, DOLLAR, toInteger } from '../language/semantics.js';
import { alphabetSize, constantOf, isString } from '../language/word.js';
import type { Regex } from '../regex/regex.js';
import type { Context } from './context.js';

export type Definition = (context: Context, result: Term, ...args: Term[]) => void;

const length: Definition = (c, result, text) => {
  if (isConcat(text)) c.imply([], c.w.equal(result, c.w.length(text)));
};

const substring: Definition = (c, result, text, start, count) => {
  const { w } = c;
  const [own, room] = [w.length(result), minus(w.length(text), start)];
  c.imply([], w.atMost(own, w.length(text)));
  for (const miss of [w.below(start, 0), w.atMost(count, 0), w.atMost(room, 0)]) c.imply([miss], w.isEmpty(result));
  const hits = [w.atMost(0, start), w.below(0, count), w.below(0, room)];
  c.imply([...hits, w.atMost(count, room)], w.equal(own, count));
  c.imply([...hits, w.below(room, count)], w.equal(own, room));
};

const indexOf: Definition = (c, index, text, part, from) => {
  const { w } = c;
  const [size, isFound] = [w.length(part), w.atMost(0, index)];
  const isInside = [w.atMost(0, from), w.atMost(from, w.length(text))];
  c.imply([], w.atMost(-1, index));
  c.imply([isFound], w.atMost(0, from));
  c.imply([isFound], w.atMost(from, index));
  c.imply([isFound], w.atMost(plus(index, size), w.length(text)));
  c.imply([isFound], w.same(w.substring(text, index, size), part));
  c.imply([...isInside, w.isEmpty(part)], w.equal(index, from));
  const passed = w.substring(text, from, plus(minus(index, from), size, -1));
  c.imply([isFound], w.isEmpty(part), w.not(w.contains(passed, part)));
  c.imply(isInside, isFound, w.not(w.contains(w.rest(text, from), part)));
};

const replace: Definition = (c, result, text, part, by) => {
  const { w } = c;
  const index = w.indexOf(text, part);
  const replaced = w.concat([w.substring(text, 0, index), by, w.rest(text, plus(index, w.length(part)))]);
  c.imply([w.below(index, 0)], w.same(result, text));
  c.imply([w.atMost(0, index)], w.same(result, replaced));
};

const replaceAll: Definition = (c, result, text, part, by) => {
  const { w } = c;
  const [before, after, size] = [w.length(text), w.length(result), w.length(part)];
  const [pattern, substitute] = [constantOf(part), constantOf(by)];
  c.imply([w.isEmpty(text)], w.isEmpty(result));
  if (!pattern?.length || !substitute) {
    c.imply([w.atMost(size, w.length(by))], w.atMost(before, after));
    c.imply([w.atMost(w.length(by), size)], w.atMost(after, before));
    c.imply([w.isEmpty(part)], w.same(result, text));
  } else if (pattern.length === substitute.length) {
    c.imply([], w.equal(after, before));
  } else {
    const count = w.position();
    c.imply([], w.atMost(0, count));
    c.imply([], w.atMost(times(pattern.length, count), before));
    c.imply([], w.equal(after, plus(before, times(substitute.length - pattern.length, count))));
  }
};

const replaceMatch: Definition = (c, result, text, regex, by) => {
  const { w } = c;
  const isNullable = w.matches(w.word([]), regex);
  c.imply([], w.not(isNullable), w.same(result, w.concat([by, text])));
  c.imply([], w.matches(text, w.apply(RE.all), regex, w.apply(RE.all)), w.same(result, text));
};

const replaceMatches: Definition = (c, result, text) => c.imply([c.w.isEmpty(text)], c.w.isEmpty(result));

const replaceFrom: Definition = (c, result, _text, _part, _template, from) =>
  c.imply([c.w.below(from, 0)], c.w.isEmpty(result));

const expand: Definition = (c, result, template) =>
  c.imply([c.w.below(c.w.indexOf(template, c.w.word([DOLLAR], template.sort)), 0)], c.w.same(result, template));

const toCode: Definition = (c, code, text) => {
  const { w } = c;
  c.imply([], w.atMost(-1, code));
  c.imply([], w.below(code, alphabetSize(text.sort)));
  c.imply([w.equal(w.length(text), 1)], w.atMost(0, code));
  c.imply([w.atMost(0, code)], w.equal(w.length(text), 1));
};

const fromCode: Definition = (c, text, code) => {
  const { w } = c;
  const isChar = [w.atMost(0, code), w.below(code, alphabetSize(text.sort))];
  c.imply(isChar, w.equal(w.apply(STR.toCode, text), code));
  for (const condition of isChar) c.imply([], condition, w.isEmpty(text));
};

const toInt: Definition = (c, number, text) => {
  const { w, automata } = c;
  const isNumeral = c.inLanguage(text, automata.loop(automata.range(DIGIT_ZERO, DIGIT_ZERO + 9), 1, Infinity));
  c.imply([], w.atMost(-1, number));
  c.imply([w.atMost(0, number)], isNumeral);
  c.imply([w.below(number, 0)], w.not(isNumeral));
  const ending = isConcat(text) && constantOf(text.args.at(-1)!);
  if (!ending) return;
  const head = w.concat(text.args.slice(0, -1), text.sort);
  const shifted = times(10n ** BigInt(ending.length), w.apply(STR.toInt, head));
  if (toInteger(ending) >= 0n)
    c.imply([w.atMost(0, number)], w.isEmpty(head), w.equal(number, plus(shifted, toInteger(ending))));
};

const fromInt: Definition = (c, text, number) => {
  const { w, automata } = c;
  const digitFrom = (least: number): Regex => automata.range(DIGIT_ZERO + least, DIGIT_ZERO + 9);
  const numerals = automata.union([digitFrom(0), automata.concat(digitFrom(1), automata.star(digitFrom(0)))]);
  c.imply([w.below(number, 0)], w.isEmpty(text));
  c.imply([w.atMost(0, number)], c.inLanguage(text, numerals));
  c.imply([w.atMost(0, number)], w.equal(w.apply(STR.toInt, text), number));
  if (number.operator !== STR.toInt || number.args[0].sort !== text.sort) return;
  c.imply([], w.not(c.inLanguage(number.args[0], numerals)), w.same(text, number.args[0]));
};

const DEFINITIONS = new Map<Operator, Definition>([
  [STR.length, length],
  [STR.substring, substring],
  [STR.indexOf, indexOf],
  [STR.replace, replace],
  [STR.replaceAll, replaceAll],
  [STR.replaceMatch, replaceMatch],
  [STR.replaceMatches, replaceMatches],
  [STR.replaceFrom, replaceFrom],
  [STR.expand, expand],
  [STR.toCode, toCode],
  [STR.toInt, toInt],
  ...[...FROM_CODE.values()].map((operator) => [operator, fromCode] as const),
  ...[...FROM_INT.values()].map((operator) => [operator, fromInt] as const),
]);

export function addAxioms(c: Context, term: Term): void {
  if (isString(term.sort) && !isConcat(term)) c.imply([], c.w.atMost(0, c.w.length(term)));
  DEFINITIONS.get(term.operator)?.(c, term, ...term.args);
}
