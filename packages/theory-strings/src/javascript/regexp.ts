// JavaScript's regular expressions as terms. Whether `test` succeeds depends neither on greed nor on the order of
// alternatives, so without back-references a pattern is a regular language of code units.
import { type Term, TermStore, Unsupported } from '@dpllt/core';
import { type AST, RegExpParser } from '@eslint-community/regexpp';
import { Builder } from '../language/builder.js';
import { LOOP, OPEN_REGEX, POWER, RE } from '../language/patterns.js';
import { ALPHABET_SIZE, type CharSet, hasChar, intersect, invert, rangesOf, unite } from '../regex/char-set.js';
import {
  CharacterOracle,
  FIRST_PAIR,
  HIGH_SURROGATES,
  LOW_SURROGATES,
  PAST_PAIRS,
  PAST_SURROGATES,
} from './characters.js';

const MAX_NESTING = 100;

const LINE_ENDS: CharSet = [0x0a, 0x0b, 0x0d, 0x0e, 0x2028, 0x202a];
const HIGH: CharSet = [HIGH_SURROGATES, LOW_SURROGATES];
const LOW: CharSet = [LOW_SURROGATES, PAST_SURROGATES];
const PLAIN: CharSet = [0, HIGH_SURROGATES, PAST_SURROGATES, FIRST_PAIR];
const LOWS_PER_HIGH = PAST_SURROGATES - LOW_SURROGATES;

/** The strings on which `test` succeeds. Throws `Unsupported` for what has no exact translation. */
export function languageOf(regexp: RegExp): Term {
  return new Translator(regexp).translate();
}

class Translator {
  private readonly w = new Builder(new TermStore());
  private readonly all = this.w.apply(RE.all);
  private readonly empty = this.w.apply(RE.word, this.w.word([]));
  private readonly oracle: CharacterOracle;
  private depth = 0;

  constructor(private readonly regexp: RegExp) {
    this.oracle = new CharacterOracle(regexp.flags.replace(/[^isu]/g, ''));
  }

  translate(): Term {
    const { source, flags, unicode, global, sticky, lastIndex } = this.regexp;
    const odd = /[^dgimsuy]/.exec(flags);
    if (odd) this.refuse(`the flag ${odd[0]}`);
    if ((global || sticky) && lastIndex !== 0) this.refuse('a lastIndex other than 0');
    const pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode });
    return this.either(pattern.alternatives.map(({ elements }) => this.search(elements)));
  }

  private refuse(what: string): never {
    throw new Unsupported(`matches cannot translate ${what}, in ${this.regexp}`);
  }

  /** The strings with a match somewhere. An anchor at an end just takes the margin away, and needs no lookaround. */
  private search(elements: readonly AST.Element[]): Term {
    const { multiline, sticky } = this.regexp;
    const isAnchor = (element: AST.Element | undefined, kind: string): boolean =>
      !multiline && element?.type === 'Assertion' && element.kind === kind;
    const [isAtStart, isAtEnd] = [isAnchor(elements[0], 'start'), isAnchor(elements.at(-1), 'end')];
    const body = elements.slice(isAtStart ? 1 : 0, isAtEnd ? -1 : undefined).map((element) => this.element(element));
    const language = this.sequence([
      ...(isAtStart || sticky ? [] : this.margin()),
      ...body,
      ...(isAtEnd ? [] : [this.all]),
    ]);
    return language.sort === OPEN_REGEX ? this.w.apply(RE.closed, language) : language;
  }

  /** What a search passes over. By the standard it never stops within a pair under the flag u, but V8's does. */
  private margin(): Term[] {
    if (!this.regexp.unicode || /\B/u.test('a\u{10000}a')) return [this.all];
    return [this.all, this.either([this.after(this.units(HIGH), false), this.before(this.units(LOW), false)])];
  }

  private element(node: AST.Element): Term {
    switch (node.type) {
      case 'Character':
        return this.character(this.oracle.variantsOf(node.value));
      case 'CharacterClass':
      case 'CharacterSet':
      case 'ExpressionCharacterClass':
        return this.character(this.oracle.setOf(node.raw));
      case 'Group':
      case 'CapturingGroup':
        return node.type === 'Group' && node.modifiers ? this.refuse(`the modifiers of ${node.raw}`) : this.group(node);
      case 'Quantifier':
        return this.repeat(this.element(node.element), node.min, node.max);
      case 'Assertion':
        return this.assertion(node);
      case 'Backreference':
        return this.refuse(`the back-reference ${node.raw}`);
    }
  }

  private group({ alternatives }: { readonly alternatives: readonly AST.Alternative[] }): Term {
    if (++this.depth > MAX_NESTING) this.refuse(`groups that are nested over ${MAX_NESTING} deep`);
    const options = alternatives.map(({ elements }) => this.sequence(elements.map((element) => this.element(element))));
    this.depth--;
    return this.either(options);
  }

  private repeat(body: Term, least: number, most: number): Term {
    const { w } = this;
    if (!Number.isSafeInteger(most === Infinity ? least : most)) this.refuse('a count past 2^53');
    if (most < Infinity) return w.apply(LOOP.at(least, most), body);
    if (least <= 1) return w.apply(least === 0 ? RE.star : RE.plus, body);
    return this.sequence([w.apply(POWER.at(least), body), w.apply(RE.star, body)]);
  }

  private assertion(node: AST.Assertion): Term {
    const { w } = this;
    switch (node.kind) {
      case 'lookahead':
        return this.before(this.group(node), !node.negate);
      case 'lookbehind':
        return this.after(this.group(node), !node.negate);
      case 'start':
        return this.regexp.multiline
          ? this.after(this.units(invert(LINE_ENDS)), false)
          : w.apply(RE.behind, this.empty);
      case 'end':
        return this.regexp.multiline
          ? this.before(this.units(invert(LINE_ENDS)), false)
          : w.apply(RE.ahead, this.empty);
      case 'word': {
        const letter = this.units(this.oracle.setOf('\\w'));
        const side = (isAfter: boolean): Term =>
          this.sequence([this.after(letter, isAfter), this.before(letter, isAfter === node.negate)]);
        return this.either([side(true), side(false)]);
      }
    }
  }

  /** The places where a match of `next` begins, or where none does. */
  private before(next: Term, isThere: boolean): Term {
    const rest = this.sequence([next, this.all]);
    return this.w.apply(RE.ahead, isThere ? rest : this.w.apply(RE.complement, rest));
  }

  private after(previous: Term, isThere: boolean): Term {
    const past = this.sequence([this.all, previous]);
    return this.w.apply(RE.behind, isThere ? past : this.w.apply(RE.complement, past));
  }

  /** One character of the set. Under the flag u that may be a pair of surrogates, and is never half of one. */
  private character(set: CharSet): Term {
    if (!this.regexp.unicode) return this.units(set);
    const [plain, high, low] = [PLAIN, HIGH, LOW].map((kind) => intersect(set, kind));
    const options = plain.length > 0 ? [this.units(plain)] : [];
    if (high.length > 0) options.push(this.sequence([this.units(high), this.before(this.units(LOW), false)]));
    if (low.length > 0) options.push(this.sequence([this.after(this.units(HIGH), false), this.units(low)]));
    return this.either([...options, ...this.pairs(set)]);
  }

  private pairs(set: CharSet): Term[] {
    if ((set.at(-1) ?? 0) <= FIRST_PAIR) return [];
    const byLows = new Map<string, [highs: CharSet, lows: CharSet]>();
    for (let high = HIGH_SURROGATES, first = FIRST_PAIR; first < PAST_PAIRS; high++, first += LOWS_PER_HIGH) {
      const inner = set
        .filter((cut) => cut > first && cut < first + LOWS_PER_HIGH)
        .map((cut) => cut - first + LOW_SURROGATES);
      const lows = hasChar(set, first) ? [LOW_SURROGATES, ...inner] : inner;
      if (lows.length % 2 === 1) lows.push(PAST_SURROGATES);
      if (lows.length > 0) byLows.set(lows.join(), [unite(byLows.get(lows.join())?.[0] ?? [], [high, high + 1]), lows]);
    }
    return [...byLows.values()].map((halves) => this.sequence(halves.map((half) => this.units(half))));
  }

  /** One code unit of the set. The characters past the last unit go with it, as the solver then has fewer cases. */
  private units(set: CharSet): Term {
    const { w } = this;
    const ranges = rangesOf(hasChar(set, FIRST_PAIR - 1) ? unite(set, [FIRST_PAIR, ALPHABET_SIZE]) : set);
    return this.either(ranges.map((ends) => w.apply(RE.range, ...ends.map((char) => w.word([char])))));
  }

  private sequence(factors: Term[]): Term {
    return factors.length > 1 ? this.w.terms.apply(RE.concat, factors) : (factors[0] ?? this.empty);
  }

  private either(options: Term[]): Term {
    return options.length > 1 ? this.w.terms.apply(RE.union, options) : (options[0] ?? this.w.apply(RE.none));
  }
}
