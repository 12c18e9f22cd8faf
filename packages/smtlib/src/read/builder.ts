import { type NotationContext, type Sort, SortError, type Term, type TermStore, blamed } from '@dpllt/core';
import type { Head } from './identifiers.js';
import type { Lexer } from './lexer.js';
import type { Macros } from './macros.js';
import type { Meter } from './meter.js';
import type { Name } from './names.js';
import type { Scope } from './scope.js';
import {
  applyName,
  functionsIn,
  isKnown,
  isNumber,
  literalAt,
  numberOf,
  seekSymbol,
  unknownSymbol,
} from './symbols.js';

const NO_ARGUMENTS: readonly Term[] = [];
const PREFIX_ADVICE = 'an operator goes first, as in (+ x 1)';

/** Makes the terms for a reader's atoms and applications, by what the names mean in a scope. */
export class Builder {
  /** In a logic whose only numbers are real, 1 is read like 1.0. */
  numeralsAreDecimals = false;
  /** Where an error from building a term is reported. */
  blame = 0;
  /** The context for a symbol without indices or `as`. */
  plain!: NotationContext;

  constructor(
    readonly scope: Scope,
    readonly macros: Macros,
    readonly meter: Meter,
    terms: TermStore,
  ) {
    this.useStore(terms);
  }

  /** Builds in another store from now on. Definitions carry over: a store copies in the terms that it is given. */
  useStore(terms: TermStore): void {
    const { scope } = this;
    const coerce = (term: Term, sort: Sort): Term =>
      term.sort === sort ? term : scope.language.context(terms).coerce(term, sort);
    const functions = functionsIn(scope, (name, args) => applyName(name, args, this.plain, this.macros));
    this.plain = { terms, indices: [], sort: undefined, coerce, functions };
  }

  readAtom(input: Lexer): Term {
    if (input.token === 'literal' || input.token === 'string') return this.readLiteral(input);
    if (input.token !== 'symbol') throw input.expected('a term');
    const { name, start } = input;
    const { definition } = name;
    const isConstant = definition !== undefined && definition.domain.length === 0 && !definition.overloaded;
    const term = name.bound ?? (isConstant ? definition.term : undefined);
    if (!term && !isKnown(name) && isNumber(input.spelling)) return this.readLiteral(input);
    input.advance();
    return term ?? this.applyToNothing({ name, context: this.plain, start }, input);
  }

  /** Throws unless the name is a function's, and arguments come next. */
  expectFunction(name: Name, start: number, input: Lexer): void {
    if (!isKnown(name)) {
      if (name.bound) throw input.error(`${name} is a variable, not a function; ${PREFIX_ADVICE}`, start);
      this.requireMeaning(name, start, input);
    }
    if (input.token !== ')') return;
    const advice = 'a function needs some, and a constant takes no parentheses';
    throw input.error(`${name} has no arguments here; ${advice}`, start);
  }

  applyToNothing(head: Head, input: Lexer): Term {
    const { name, context, start } = head;
    this.blame = start;
    if (name.bound && context.sort) return this.convert(name.bound, context.sort);
    if (!isKnown(name)) this.requireMeaning(name, start, input);
    try {
      return this.functionAsTerm(head) ?? this.apply(head, NO_ARGUMENTS);
    } catch (error) {
      const looksInfix = error instanceof SortError && !name.definition && context === this.plain;
      const isOperator = this.scope.language.symbols.has(name.text);
      throw looksInfix && isOperator ? new SortError(`${error.message}; ${PREFIX_ADVICE}`) : error;
    }
  }

  apply({ name, context, start }: Head, args: readonly Term[]): Term {
    this.blame = start;
    const term = this.meter.admit(applyName(name, args, context, this.macros));
    return context.sort === undefined ? term : this.convert(term, context.sort);
  }

  convert(term: Term, sort: Sort): Term {
    const converted = this.plain.coerce(term, sort);
    if (converted.sort !== sort) throw new SortError(`expected a term of sort ${sort}, not ${term.sort}`);
    return converted;
  }

  private functionAsTerm({ name, context }: Head): Term | undefined {
    const { definition, notation, text } = name;
    if (!definition?.term || definition.domain.length === 0 || definition.overloaded || notation) return undefined;
    if (context !== this.plain) return undefined;
    return this.scope.language.ask('functionAsTerm', ({ grammar }) => grammar?.functionAsTerm?.(text, context));
  }

  private readLiteral(input: Lexer): Term {
    const word = input.spelling;
    this.blame = input.start;
    const term = isNumber(word) ? this.numeral(word, input) : literalAt(input, this.scope, this.plain.terms);
    input.advance();
    return term;
  }

  private numeral(word: string, input: Lexer): Term {
    const { scope } = this;
    if (!scope.language.numerals) scope.request('literal', word);
    const plugin = scope.language.numerals;
    if (!plugin) throw input.refusal('no theory reads numbers');
    const value = numberOf(word);
    try {
      return plugin.numeral!(value, this.numeralsAreDecimals || word.includes('.'), this.plain.terms);
    } catch (error) {
      throw blamed(error, plugin.name, 'reading a numeral');
    }
  }

  private requireMeaning(name: Name, start: number, input: Lexer): void {
    const reason = seekSymbol(this.scope, name);
    if (!isKnown(name)) throw unknownSymbol(input, this.scope, name, start, reason);
  }
}
