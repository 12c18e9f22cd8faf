import {
  AND,
  BOOL,
  DISTINCT,
  EQ,
  EXISTS,
  ITE,
  NOT,
  OR,
  Operator,
  Rational,
  Sort,
  SortError,
  type Term,
  type TermStore,
  type Witness,
  isUnknown,
  subterms,
} from '@dpllt/core';
import { type TextReader, ScriptError } from '@dpllt/smtlib';
import { type Signature, languageOf, nameOf, qualifiedNameOf } from './format.js';
import type { Line } from './line.js';
import { Rejection, demand, unexpected } from './verdict.js';

const LOGIC = [AND, OR, EQ, DISTINCT, ITE, EXISTS];

/**
 * Builds the terms that a certificate defines, in the store of the problem: there, equal terms are the same object. Any
 * well-sorted term is harmless, so a name that is resolved wrongly can only get a certificate rejected.
 */
export class Vocabulary {
  /** The variables that the problem binds, in the order in which it does. Their names need not differ. */
  readonly bound: readonly Operator[];

  /** The symbols that are written without quotes. */
  private readonly words = new Map<string, Operator | Witness>();
  /** By name in quotes: operators, and values of plugins' sorts. */
  private readonly symbols = new Map<string, Set<Operator | Term>>();
  private readonly sorts = new Map([[String(BOOL), BOOL]]);
  /** By the name of their sort: how numerals become terms. */
  private readonly numerals = new Map<string, (value: Rational) => Term | undefined>();

  constructor(
    formulas: readonly Term[],
    theories: readonly Signature[],
    private readonly reader: TextReader,
    private readonly terms: TermStore,
  ) {
    const proofSymbols = theories.flatMap(({ proofSymbols = [] }) => proofSymbols);
    for (const symbol of [...LOGIC, ...proofSymbols].reverse()) this.words.set(symbol.name, symbol);
    for (const theory of theories.toReversed()) this.addNumerals(theory);

    const all = [...subterms(formulas)];
    const bound = new Set(all.flatMap(variablesOf).map(({ operator }) => operator));
    this.bound = [...bound].sort((a, b) => a.hash - b.hash);
    for (const term of all) {
      const { operator, sort, value } = term;
      if (operator === NOT || this.isWord(operator) || bound.has(operator)) continue;
      if (value instanceof Rational && this.numerals.has(sort.name)) continue;
      for (const name of [nameOf(term), qualifiedNameOf(term)]) this.add(name, value === undefined ? operator : term);
    }
    const sorts = new Set(all.map(({ sort }) => sort));
    for (const theory of languageOf(theories)) {
      for (const operator of theory.operators ?? []) this.add(String(operator), operator);
      for (const sort of theory.sorts ?? []) if (sort instanceof Sort) sorts.add(sort);
    }
    for (const sort of sorts) {
      this.sorts.set(String(sort), sort);
      for (const parameter of sort.parameters) sorts.add(parameter);
    }
  }

  /** Reads the rest of a line that defines a term. */
  read(line: Line): Term {
    const { terms } = this;
    if (line.accept('true')) return terms.true;
    if (line.accept('bound')) {
      const variable = this.bound[Number(line.word('a number', /^[1-9]\d*$/)) - 1];
      demand(variable, 'the problem does not bind so many variables');
      return terms.apply(variable);
    }
    if (line.accept('fresh')) {
      const name = line.string();
      const sort = this.sorts.get(name) ?? attempt(() => this.reader.sort(name));
      if (!sort) throw unexpected(name, 'a sort of the problem');
      return terms.fresh('fresh', sort);
    }
    const isQuoted = line.next?.startsWith('"');
    const name = isQuoted ? line.string() : line.word('a symbol');
    if (!isQuoted && this.numerals.has(name)) {
      const number = this.number(name, line.number());
      demand(number, `an ${name} is a whole number`);
      return number;
    }
    const args = line.rest(() => line.term());
    const term = isQuoted ? this.named(name, args) : this.worded(name, args);
    if (!term && this.symbols.has(name))
      throw new Rejection('the arguments do not have the sorts that this symbol takes');
    if (!term) throw unexpected(name, 'a symbol of the problem');
    // Otherwise a few lines of squaring would make a number that fills the memory.
    demand(args.length === 0 || !(term.value instanceof Rational), 'this term is a number, and must be written as one');
    demand(variablesOf(term).every(isUnknown), 'only a constant can be bound');
    return term;
  }

  /** Whether the symbol is written without quotes. */
  isWord(symbol: Operator | Witness): boolean {
    return this.words.get(symbol.name) === symbol;
  }

  /** The term that a sort's name and a number stand for. */
  number(sort: string, value: Rational): Term | undefined {
    return this.numerals.get(sort)?.(value);
  }

  /** The term that a name in quotes stands for. What the assertions do not have is read as the script would read it. */
  named(name: string, args: readonly Term[]): Term | undefined {
    for (const meaning of this.symbols.get(name) ?? []) {
      const term = meaning instanceof Operator ? attempt(() => this.apply(meaning, args)) : meaning;
      if (term) return term;
    }
    const parameters = new Map(args.map((arg, i) => [`argument!${i}`, arg]));
    const text = args.length === 0 ? name : `(${name} ${[...parameters.keys()].join(' ')})`;
    return attempt(() => this.terms.adopt(this.reader.term(text, parameters)));
  }

  private worded(word: string, args: readonly Term[]): Term {
    const symbol = this.words.get(word);
    if (!symbol) throw unexpected(word, 'a built-in symbol');
    const term = attempt(() =>
      symbol instanceof Operator ? this.apply(symbol, args) : symbol.create(args, this.terms),
    );
    demand(term, 'the arguments do not have the sorts that this symbol takes');
    return term;
  }

  private apply(operator: Operator, args: readonly Term[]): Term {
    return operator === EQ && args.length === 2 ? this.terms.eq(args[0], args[1]) : this.terms.apply(operator, args);
  }

  private add(name: string, meaning: Operator | Term): void {
    this.symbols.set(name, (this.symbols.get(name) ?? new Set<Operator | Term>()).add(meaning));
  }

  /** A numeral without a point is whole. */
  private addNumerals(theory: Signature): void {
    if (!theory.numeral) return;
    for (const isDecimal of [false, true]) {
      const numeral = (value: Rational): Term | undefined =>
        isDecimal || value.isInteger() ? attempt(() => theory.numeral!(value, isDecimal, this.terms)) : undefined;
      const zero = numeral(Rational.ZERO);
      if (zero) this.numerals.set(zero.sort.name, numeral);
    }
  }
}

function variablesOf({ operator, args }: Term): readonly Term[] {
  return operator.spec.isBinder ? args.slice(0, -1) : [];
}

function attempt<T>(build: () => T): T | undefined {
  try {
    return build();
  } catch (error) {
    if (error instanceof SortError || error instanceof ScriptError) return undefined;
    throw error;
  }
}
