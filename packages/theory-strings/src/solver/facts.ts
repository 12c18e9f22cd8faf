// What an asserted literal says: that one string lies within another, or that a string is in a regular language.
import { DISTINCT, EQ, NOT, type Term, subterms } from '@dpllt/core';
import type { LinearSum } from '@dpllt/theory-arith';
import { type Amount, isConcat, minus, plus, sumOf, total } from '../language/builder.js';
import { STR } from '../language/operators.js';
import { type Pattern, compile, isRegex, isRegexSymbol } from '../language/patterns.js';
import { alphabetSize, constantOf, isString } from '../language/word.js';
import { ALPHABET_SIZE, intervalAround } from '../regex/char-set.js';
import type { Regex } from '../regex/regex.js';
import { type Context, InLanguage } from './context.js';

/** inner[k] = outer[offset + k], for every position k of `inner`. Arithmetic sees to it that those are in `outer`. */
export interface Link {
  readonly inner: Term;
  readonly outer: Term;
  readonly offset: LinearSum;
  /** The literal that says so; `true` for the parts of a concatenation, and for a substring. */
  readonly premise: Term;
  /** It begins where the link before it in their list ends. */
  readonly isAfterPrevious?: boolean;
}

export interface Membership {
  readonly term: Term;
  readonly regex: Regex;
  readonly premise: Term;
  /** A link already puts the right characters in place. */
  readonly isLinked: boolean;
}

export interface Fact {
  readonly formula: Term;
  readonly link?: Link;
  readonly membership?: Membership;
  /** Nothing makes it hold, so it is evaluated on the strings that are found. */
  readonly isDeferred?: boolean;
}

export function atomOf(formula: Term): Term {
  return formula.operator === NOT ? formula.args[0] : formula;
}

export function isStringAtom({ operator, args }: Term): boolean {
  if (operator === EQ || operator === DISTINCT) return isString(args[0].sort) || isRegex(args[0].sort);
  return operator instanceof InLanguage || RELATIONS.includes(operator);
}

const RELATIONS = [STR.matches, STR.contains, STR.isPrefix, STR.isSuffix, STR.isBefore];

/** The links that hold by how a term is built. */
export function linksOf(c: Context, term: Term): Link[] {
  const { args } = term;
  const premise = c.w.terms.true;
  if (term.operator === STR.substring) return [{ inner: term, outer: args[0], offset: sumOf(args[1]), premise }];
  if (!isConcat(term)) return [];
  // The offsets of a long concatenation are long sums, and few of them ever get into a lemma.
  return args.map((inner, index) => ({
    inner,
    outer: term,
    premise,
    isAfterPrevious: index > 0,
    get offset(): LinearSum {
      return total(args.slice(0, index).map((part) => c.w.length(part)));
    },
  }));
}

/** The subterms of a regular expression that keep it from being constant. */
export function unknownsIn(regex: Term): Term[] {
  const inner = subterms([regex], (term) => (isRegexSymbol(term.operator) ? term.args : []));
  return [...inner].filter((term) => term.value === undefined && !isRegexSymbol(term.operator));
}

/** Reads literals as facts, and tells arithmetic what they mean for lengths. */
export class FactReader {
  private readonly patterns = new Map<Term, Pattern>();
  private readonly compiled = new Map<Pattern, Regex>();
  /** By text: where the part ends that was last said to be in it. */
  private readonly lastEnds = new Map<Term, LinearSum>();
  private readonly commonPrefixes = new Map<string, Term>();

  constructor(private readonly c: Context) {}

  read(formula: Term): Fact {
    const isTrue = formula.operator !== NOT;
    const { operator, args } = atomOf(formula);
    const [first, second] = args;
    if (operator instanceof InLanguage) return this.member(formula, first, operator.regex);
    if (operator === STR.matches && unknownsIn(second).length === 0) {
      return this.member(formula, first, compile(this.patternOf(second), this.c.automata, this.compiled));
    }
    if (operator === STR.isBefore) return this.order(formula, first, second);
    if (operator === STR.matches || operator === DISTINCT || isRegex(first.sort)) return { formula, isDeferred: true };
    if (operator === EQ)
      return isTrue ? this.equation(formula, first, second) : this.difference(formula, first, second);
    const [text, part] = operator === STR.contains ? args : [second, first];
    return this.occurrence(formula, text, part, operator === STR.isPrefix, operator === STR.isSuffix);
  }

  /** The value of a regular expression without unknowns. */
  patternOf(regex: Term): Pattern {
    const { patterns } = this;
    for (const term of subterms([regex], (each) => (patterns.has(each) ? [] : each.args))) {
      if (term.value !== undefined || patterns.has(term)) continue;
      const operands = term.args.map((arg) => arg.value ?? patterns.get(arg)!);
      patterns.set(term, term.operator.spec.evaluate!(operands, term.sort) as Pattern);
    }
    return patterns.get(regex)!;
  }

  private member(formula: Term, term: Term, language: Regex, isLinked = false): Fact {
    const { c } = this;
    const { automata, w } = c;
    let regex = formula.operator === NOT ? automata.complement(language) : language;
    // Characters that the sort lacks do no harm as long as the language takes them for its last one.
    const last = alphabetSize(term.sort) - 1;
    if (last < ALPHABET_SIZE - 1 && intervalAround(automata.allCutsOf(regex), last)[1] < ALPHABET_SIZE - 1) {
      regex = automata.inter([regex, automata.star(automata.range(0, last))]);
    }
    const chars = constantOf(term);
    if (chars) {
      if (!automata.accepts(regex, chars)) c.imply([formula]);
      return { formula };
    }
    const least = regex.isNullable ? 0 : Math.max(regex.minLength, 1);
    if (least > 0) c.imply([formula], w.atMost(least, w.length(term)));
    if (regex.maxLength < Infinity) c.imply([formula], w.atMost(w.length(term), regex.maxLength));
    return { formula, membership: { term, regex, premise: formula, isLinked } };
  }

  private equation(formula: Term, inner: Term, outer: Term): Fact {
    const { w } = this.c;
    this.c.imply([formula], w.equal(w.length(inner), w.length(outer)));
    return { formula, link: { inner, outer, offset: sumOf(0), premise: formula } };
  }

  private difference(formula: Term, left: Term, right: Term): Fact {
    const { automata, w } = this.c;
    const chars = constantOf(left) ?? constantOf(right);
    if (chars) return this.member(formula, constantOf(left) ? right : left, automata.word(chars));
    this.c.imply([formula], w.not(w.isEmpty(left)), w.not(w.isEmpty(right)));
    return { formula, isDeferred: true };
  }

  private occurrence(formula: Term, text: Term, part: Term, isAtStart: boolean, isAtEnd: boolean): Fact {
    const { c } = this;
    const { automata, w } = c;
    const isTrue = formula.operator !== NOT;
    const chars = constantOf(part);
    const margin = (isFlush: boolean): Regex => (isFlush ? automata.empty : automata.all);
    const language = chars && automata.sequence([margin(isAtStart), automata.word(chars), margin(isAtEnd)]);
    const fact = language ? this.member(formula, text, language, isTrue) : { formula };
    const room = minus(w.length(text), w.length(part));
    if (isTrue) {
      const offset: Amount = isAtStart ? 0 : isAtEnd ? room : w.position();
      c.imply([formula], w.atMost(0, offset));
      c.imply([formula], w.atMost(offset, room));
      if (!isAtStart && !isAtEnd) this.keepApart(text, offset, part);
      return { ...fact, link: { inner: part, outer: text, offset: sumOf(offset), premise: formula } };
    }
    if (language) return fact;
    c.imply([formula], w.not(w.isEmpty(part)));
    if (!isAtStart && !isAtEnd) return { formula, isDeferred: true };
    c.imply([formula], w.not(w.same(w.substring(text, isAtStart ? 0 : room, w.length(part)), part)));
    return fact;
  }

  /** Left to itself, arithmetic would try many ways to lay the parts of one text on top of each other. */
  private keepApart(text: Term, offset: Amount, part: Term): void {
    const { c, lastEnds } = this;
    if (lastEnds.has(text)) c.suggest(c.w.atMost(lastEnds.get(text)!, offset));
    lastEnds.set(text, plus(offset, c.w.length(part)));
  }

  /** The order is decided where the common prefix ends. There a string that has ended has the code -1. */
  private order(formula: Term, left: Term, right: Term): Fact {
    const { c, commonPrefixes } = this;
    const { w } = c;
    const key = [left.id, right.id].sort().join();
    const isNew = !commonPrefixes.has(key);
    if (isNew) commonPrefixes.set(key, w.position());
    const end = commonPrefixes.get(key)!;
    const [ours, theirs] = [w.codeAt(left, end), w.codeAt(right, end)];
    if (isNew) {
      for (const bound of [w.atMost(0, end), w.atMost(end, w.length(left)), w.atMost(end, w.length(right))])
        c.imply([], bound);
      c.imply([], w.same(w.substring(left, 0, end), w.substring(right, 0, end)));
      c.imply([w.atMost(0, ours)], w.below(ours, theirs), w.below(theirs, ours));
    }
    c.imply([formula], formula.operator === NOT ? w.atMost(theirs, ours) : w.below(ours, theirs));
    return { formula };
  }
}
