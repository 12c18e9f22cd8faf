// What the strings are not built to satisfy: differences, absent substrings, recursive operations and regular expressions
// with unknowns in them. These are evaluated on the strings that were found, and get a lemma only if they come out wrong.
import { DISTINCT, EQ, ITE, NOT, type Rational, type Term, type Value, fold, sameValue } from '@dpllt/core';
import { minus, total } from '../language/builder.js';
import { STR } from '../language/operators.js';
import { RE, isRegex, isRegexSymbol } from '../language/patterns.js';
import { indexOf } from '../language/semantics.js';
import { Word, isString } from '../language/word.js';
import type { Cells } from './cells.js';
import type { Classes } from './classes.js';
import type { Context } from './context.js';
import { type FactReader, atomOf, unknownsIn } from './facts.js';
import { refineNumeral } from './numerals.js';
import { UNFOLDINGS } from './unfolding.js';

/** The strings of one round, and the regular expressions over them. */
export class Valuation {
  private readonly values = new Map<Term, Value>();

  constructor(
    private readonly c: Context,
    readonly cells: Cells,
    readonly classes: Classes,
    private readonly reader: FactReader,
  ) {}

  /** For an unknown regular expression: a constant one that it is equal to. */
  bindingOf(unknown: Term): Term | undefined {
    return this.classes.of(unknown).find((member) => unknownsIn(member).length === 0);
  }

  knows(term: Term): boolean {
    return isRegex(term.sort) || this.cells.has(term);
  }

  of(term: Term): Value {
    if (!this.values.has(term)) this.values.set(term, term.value ?? this.compute(term));
    return this.values.get(term)!;
  }

  /** What an application's symbol makes of the values of its arguments. */
  evaluate({ operator, args, sort }: Term): Value {
    return operator.spec.evaluate!(
      args.map((arg) => this.of(arg)),
      sort,
    )!;
  }

  private compute(term: Term): Value {
    if (isString(term.sort)) return new Word(this.cells.charsOf(term));
    if (!isRegex(term.sort)) return this.c.host.valueOf(term);
    if (!isRegexSymbol(term.operator)) {
      const binding = this.bindingOf(term);
      return binding ? this.reader.patternOf(binding) : term.sort.defaultValue();
    }
    for (const unknown of unknownsIn(term)) this.of(unknown);
    return fold(term, (part, args) => part.value ?? part.operator.spec.evaluate!(args, part.sort)!, this.values);
  }
}

export class Deferred {
  /** How often each literal or term has been refined. */
  private readonly rounds = new Map<Term, number>();

  constructor(private readonly c: Context) {}

  /** Whether the literal holds. If not, it adds what lemmas it can. */
  checkFormula(formula: Term, values: Valuation): boolean {
    const atom = atomOf(formula);
    // The encoder takes a false `distinct` apart.
    if (values.evaluate(atom) === (atom === formula) || (atom.operator === DISTINCT && atom !== formula)) return true;
    if (!this.reduce(formula)) this.refine(formula, values);
    return false;
  }

  private refine(formula: Term, values: Valuation): void {
    const { c } = this;
    const atom = atomOf(formula);
    const [first, second] = atom.args;
    if (atom.operator === STR.contains) return this.instantiate(formula, first, second, values);
    if (atom.operator !== DISTINCT) return this.substitute(formula, values);
    // At most one of them is empty.
    if (isString(first.sort))
      c.imply([formula], c.w.atMost(atom.args.length - 1, total(atom.args.map((arg) => c.w.length(arg)))));
    const seen = new Map<string, Term>();
    for (const arg of atom.args) {
      const { text } = values.of(arg) as Word;
      if (seen.has(text)) c.imply([formula], c.w.not(c.w.same(seen.get(text)!, arg)));
      seen.set(text, arg);
    }
  }

  /** Whether the term has the right value. If not, it adds what lemmas it can. */
  checkTerm(term: Term, values: Valuation): boolean {
    if (sameValue(values.evaluate(term), values.of(term))) return true;
    const round = this.count(term);
    if (term.operator === STR.toInt) refineNumeral(this.c, term, values.evaluate(term) as Rational, round);
    else if (round === 0) UNFOLDINGS.get(term.operator)!(this.c, term, ...term.args);
    return false;
  }

  /** Adds the lemmas that say all that a literal means, if it has such and they are new. */
  private reduce(formula: Term): boolean {
    const { c } = this;
    const { w } = c;
    if (this.count(formula) > 0) return false;
    const { operator, args } = atomOf(formula);
    if (operator === STR.matches) return this.unfoldMembership(formula, args[0], args[1]);
    if (operator !== EQ || !isString(args[0].sort)) return false;
    const position = w.position();
    const [left, right] = args.map((side) => w.codeAt(side, position));
    const isAsLong = w.equal(w.length(args[0]), w.length(args[1]));
    c.imply([formula, isAsLong], w.atMost(0, position));
    c.imply([formula, isAsLong], w.below(position, w.length(args[0])));
    c.imply([formula, isAsLong], w.below(left, right), w.below(right, left));
    return true;
  }

  private count(subject: Term): number {
    const round = this.rounds.get(subject) ?? 0;
    this.rounds.set(subject, round + 1);
    return round;
  }

  /** The part is not where it has turned up. That place is named by how its character got there, and not by its number. */
  private instantiate(formula: Term, text: Term, part: Term, { cells }: Valuation): void {
    const { w } = this.c;
    const index = indexOf(cells.charsOf(text), cells.charsOf(part), 0);
    const position = minus(cells.trace(text, index).position, cells.trace(part, 0).position);
    const room = minus(w.length(text), w.length(part));
    // The ends are often the reason, and a trace may reach them by ever new ways.
    const end = index === 0 ? 0 : index === this.c.valueOf(room) ? room : undefined;
    for (const start of end === undefined ? [position] : [end, position]) {
      const isThere = w.same(w.substring(text, start, w.length(part)), part);
      this.c.imply([formula, w.atMost(0, start), w.atMost(start, room)], w.not(isThere));
    }
  }

  private unfoldMembership(formula: Term, text: Term, regex: Term): boolean {
    const { c } = this;
    const { w } = c;
    const { terms } = w;
    const isTrue = formula.operator !== NOT;
    const { operator, args } = regex;
    const has = (part: Term): Term => w.matches(text, part);
    let meaning: Term | undefined;
    if (operator === RE.word && args[0].sort === text.sort) meaning = w.same(text, args[0]);
    else if (operator === RE.union) meaning = terms.or(args.map(has));
    else if (operator === RE.inter) meaning = terms.and(args.map(has));
    else if (operator === RE.diff) meaning = terms.and(args.map((arg, i) => (i === 0 ? has(arg) : w.not(has(arg)))));
    else if (operator === RE.complement) meaning = w.not(has(args[0]));
    else if (operator === RE.optional) meaning = terms.or([w.isEmpty(text), has(args[0])]);
    else if (operator === ITE) meaning = terms.ite(args[0], has(args[1]), has(args[2]));
    else if (operator === RE.range) {
      const [first, code, last] = [args[0], text, args[1]].map((each) => w.apply(STR.toCode, each));
      meaning = terms.and([w.atMost(0, first), w.atMost(first, code), w.atMost(code, last)]);
    }
    if (meaning) c.imply([formula], isTrue ? meaning : w.not(meaning));
    if (meaning || !isTrue || ![RE.concat, RE.star, RE.plus].includes(operator)) return meaning !== undefined;

    const end = w.position();
    const premises = operator === RE.star ? [formula, w.not(w.isEmpty(text))] : [formula];
    const others = operator !== RE.concat ? [w.apply(RE.star, args[0])] : args.slice(1);
    c.imply(premises, w.atMost(operator === RE.star ? 1 : 0, end));
    c.imply(premises, w.atMost(end, w.length(text)));
    c.imply(premises, w.matches(w.substring(text, 0, end), args[0]));
    c.imply(premises, others.length > 0 ? w.matches(w.rest(text, end), ...others) : w.equal(end, w.length(text)));
    return true;
  }

  /** The last resort: what the literal means while the unknowns in its regular expressions keep their values. */
  private substitute(formula: Term, values: Valuation): void {
    const { c } = this;
    const { terms } = c.w;
    const atom = atomOf(formula);
    const unknowns = atom.args.filter(({ sort }) => isRegex(sort)).flatMap(unknownsIn);
    if (atom.operator !== STR.matches && !isRegex(atom.args[0].sort)) return;
    const replacements = new Map<Term, Term>();
    const premises = [formula];
    for (const unknown of unknowns) {
      const value = isString(unknown.sort) ? terms.value(values.of(unknown), unknown.sort) : values.bindingOf(unknown);
      if (!value) return;
      replacements.set(unknown, value);
      // The string must really change when the equation is false.
      if (isString(unknown.sort)) c.split(terms.eq(unknown, value));
      premises.push(...(isString(unknown.sort) ? [terms.eq(unknown, value)] : values.classes.explain(unknown, value)));
    }
    if (atom.operator === EQ) return c.imply(premises);
    const instance = c.w.matches(atom.args[0], terms.substitute(atom.args[1], replacements));
    c.imply(premises, atom === formula ? instance : terms.not(instance));
  }
}
