import { EQ, ITE, type Operator, type Term, type TermStore } from '@dpllt/core';
import type { LinearSum } from '@dpllt/theory-arith';
import { Builder, isConcat, minus, numberIn, plus } from './language/builder.js';
import { STR } from './language/operators.js';
import { RE } from './language/patterns.js';
import { indexOf, piecesOf } from './language/semantics.js';
import { type Chars, constantOf, isString } from './language/word.js';

/** A longer concatenation is not copied into others: with sharing, that could double its size at each level. */
const MAX_MERGED_PARTS = 32;

type Rule = (w: Builder, ...args: Term[]) => Term | undefined;

const piecesIn = (term: Term): readonly Term[] => (isConcat(term) ? term.args : [term]);
const isEmpty = (term: Term): boolean => constantOf(term)?.length === 0;

/** Whether a sum is at least 0 because lengths are. */
function isNonNegative({ constant, coefficients }: LinearSum): boolean {
  return constant.sign() >= 0 && [...coefficients].every(([leaf, k]) => leaf.operator === STR.length && k.sign() > 0);
}

/** Takes what two sequences have in common off one end of both. Returns false if they clash there. */
function cancel(w: Builder, left: Term[], right: Term[], isAtEnd: boolean): boolean {
  const take = (side: Term[]): Term => (isAtEnd ? side.pop()! : side.shift()!);
  const peek = (side: Term[]): Term => side.at(isAtEnd ? -1 : 0)!;
  while (left.length > 0 && right.length > 0) {
    if (peek(left) === peek(right)) {
      [left, right].forEach(take);
      continue;
    }
    const [a, b] = [constantOf(peek(left)), constantOf(peek(right))];
    if (!a || !b) break;
    const common = Math.min(a.length, b.length);
    const charAt = (chars: Chars, i: number): number => chars.at(isAtEnd ? -1 - i : i)!;
    for (let i = 0; i < common; i++) if (charAt(a, i) !== charAt(b, i)) return false;
    for (const side of [left, right]) {
      const piece = take(side);
      const chars = constantOf(piece)!;
      const rest = isAtEnd ? chars.slice(0, chars.length - common) : chars.slice(common);
      if (rest.length > 0) side.splice(isAtEnd ? side.length : 0, 0, w.word(rest, piece.sort));
    }
  }
  return true;
}

/** A relation between what is left of two strings when their common ends are cancelled. */
function cancelling(ends: readonly boolean[], relate: (w: Builder, left: Term, right: Term) => Term): Rule {
  return (w, left, right) => {
    const sides = [left, right].map((side) => [...piecesIn(side)]);
    if (!ends.every((isAtEnd) => cancel(w, sides[0], sides[1], isAtEnd))) return w.terms.false;
    return relate(w, w.concat(sides[0], left.sort), w.concat(sides[1], left.sort));
  };
}

/** What follows the part, if the text plainly begins with it. */
function restAfter(w: Builder, text: Term, part: Term): Term | undefined {
  const [rest, unmatched] = [[...piecesIn(text)], isEmpty(part) ? [] : [...piecesIn(part)]];
  return cancel(w, rest, unmatched, false) && unmatched.length === 0 ? w.concat(rest, text.sort) : undefined;
}

function affix(operator: Operator, isAtEnd: boolean): Rule {
  return cancelling([isAtEnd], (w, part, text) =>
    isEmpty(part) ? w.terms.true : isEmpty(text) ? w.isEmpty(part) : w.apply(operator, part, text),
  );
}

const simplifyEquality = cancelling([false, true], (w, left, right) =>
  isEmpty(left) || isEmpty(right) ? w.isEmpty(isEmpty(left) ? right : left) : w.same(left, right),
);

const RULES = new Map<Operator, Rule>([
  [STR.length, (w, text) => (isConcat(text) ? w.integer(w.length(text)) : undefined)],
  [STR.isPrefix, affix(STR.isPrefix, false)],
  [STR.isSuffix, affix(STR.isSuffix, true)],
  [STR.isBefore, (w, left, right) => (left === right ? w.terms.false : undefined)],
  [
    STR.substring,
    (w, text, start, length) => {
      const [first, ...others] = piecesIn(text);
      const beyondFirst = minus(start, w.length(first));
      if (isNonNegative(beyondFirst)) return w.substring(w.concat(others, text.sort), beyondFirst, length);
      if (isNonNegative(minus(w.length(first), plus(start, length)))) return w.substring(first, start, length);
      return isEmpty(text) ? text : w.substring(text, start, length);
    },
  ],
  [
    STR.contains,
    (w, text, part) => {
      const [chars, pieces] = [constantOf(part), piecesIn(text)];
      const holds = (piece: Term): boolean =>
        piece === part || (!!chars && indexOf(constantOf(piece) ?? [], chars, 0) >= 0);
      if (text === part || pieces.some(holds)) return w.terms.true;
      if (chars?.length === 1 && pieces.length > 1) return w.terms.or(pieces.map((piece) => w.contains(piece, part)));
      return isNonNegative(minus(w.length(part), w.length(text))) ? w.same(text, part) : undefined;
    },
  ],
  [
    STR.indexOf,
    (w, text, part, from) => {
      if (numberIn(from) === 0 && restAfter(w, text, part)) return from;
      return (numberIn(from) ?? 0) < 0 ? w.integer(-1) : undefined;
    },
  ],
  [
    STR.replace,
    (w, text, part, by) => {
      const rest = restAfter(w, text, part);
      return part === by ? text : rest && w.concat([by, rest]);
    },
  ],
  [STR.replaceAll, (_, text, part, by) => (part === by || isEmpty(part) || isEmpty(text) ? text : undefined)],
  [
    STR.expand,
    (w, template, ...context) => {
      const pieces = constantOf(template) && piecesOf(constantOf(template)!);
      return (
        pieces &&
        w.concat(pieces.map((each) => (typeof each === 'number' ? context[each] : w.word(each, template.sort))))
      );
    },
  ],
  [
    STR.matches,
    (w, text, { operator, args }) => {
      if (operator === RE.word && args[0].sort === text.sort) return w.same(text, args[0]);
      if (operator === ITE) return w.terms.ite(args[0], w.matches(text, args[1]), w.matches(text, args[2]));
      return operator === RE.all ? w.terms.true : operator === RE.none ? w.terms.false : undefined;
    },
  ],
]);

export function rewriteStrings(term: Term, terms: TermStore): Term | undefined {
  const { operator, args } = term;
  let result: Term | undefined;
  if (operator === STR.concat) {
    const parts = args.flatMap((arg) => (piecesIn(arg).length <= MAX_MERGED_PARTS ? piecesIn(arg) : arg));
    result = new Builder(terms).concat(parts);
  } else {
    const rule = operator === EQ && isString(args[0].sort) ? simplifyEquality : RULES.get(operator);
    result = rule?.(new Builder(terms), ...args);
  }
  return result === term ? undefined : result;
}
