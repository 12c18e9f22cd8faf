import {
  BOOL,
  EQ,
  EXISTS,
  NOT,
  Operator,
  type Plugin,
  Rational,
  Sort,
  SortError,
  type Term,
  type TermStore,
  subterms,
} from '@dpllt/core';
import { INT, REAL, isNumeric } from '@dpllt/theory-arith';
import { BUILT_IN, nameOf, qualifiedNameOf } from './format.js';
import type { Line } from './line.js';
import { Rejection, demand, unexpected } from './verdict.js';

/**
 * Builds the terms that a certificate defines, in the store of the problem: there, equal terms are the same object. Any
 * well-sorted term is harmless, so a name that is resolved wrongly can only get a certificate rejected.
 */
export class Vocabulary {
  /** By name: operators, and values of plugins' sorts. */
  private readonly symbols = new Map<string, Set<Operator | Term>>();
  private readonly sorts = new Map([BOOL, INT, REAL].map((sort) => [String(sort), sort]));

  constructor(
    formulas: readonly Term[],
    plugins: readonly Omit<Plugin, 'create'>[],
    private readonly terms: TermStore,
  ) {
    const sorts = new Set<Sort>();
    for (const term of subterms(formulas)) {
      const { operator, sort, value } = term;
      demand(operator !== EXISTS, 'this query has quantifiers, which certificates do not cover');
      sorts.add(sort);
      if (operator === NOT || BUILT_IN.get(operator.name) === operator || (value && isNumeric(sort))) continue;
      for (const name of [nameOf(term), qualifiedNameOf(term)]) this.add(name, value === undefined ? operator : term);
    }
    for (const plugin of plugins) {
      for (const operator of plugin.operators ?? []) this.add(String(operator), operator);
      for (const sort of plugin.sorts ?? []) if (sort instanceof Sort) sorts.add(sort);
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
    if (line.accept('Real')) return terms.value(line.number(), REAL);
    if (line.accept('Int')) {
      const value = line.number();
      demand(value.isInteger(), 'an Int is a whole number');
      return terms.value(value, INT);
    }
    if (line.accept('fresh')) {
      const name = line.string();
      if (!this.sorts.has(name)) throw unexpected(name, 'a sort of the problem');
      return terms.fresh('fresh', this.sorts.get(name)!);
    }
    const isQuoted = line.next?.startsWith('"');
    const name = isQuoted ? line.string() : line.word('a symbol');
    const meanings = isQuoted ? this.symbols.get(name) : BUILT_IN.has(name) && [BUILT_IN.get(name)!];
    if (!meanings) throw unexpected(name, isQuoted ? 'a symbol of the problem' : 'a built-in symbol');
    const args = line.rest(() => line.term());
    for (const meaning of meanings) {
      if (!(meaning instanceof Operator)) return meaning;
      if (fits(meaning, args)) return this.apply(meaning, args);
    }
    throw new Rejection('the arguments do not have the sorts that this symbol takes');
  }

  private add(name: string, meaning: Operator | Term): void {
    this.symbols.set(name, (this.symbols.get(name) ?? new Set<Operator | Term>()).add(meaning));
  }

  private apply(operator: Operator, args: Term[]): Term {
    const term = operator === EQ ? this.terms.eq(args[0], args[1]) : this.terms.apply(operator, args);
    // Otherwise a few lines of squaring would make a number that fills the memory.
    demand(!(term.value instanceof Rational), 'this term is a number, and must be written as one');
    return term;
  }
}

function fits(operator: Operator, args: readonly Term[]): boolean {
  try {
    operator.resultSort(args.map(({ sort }) => sort));
    return true;
  } catch (error) {
    if (error instanceof SortError) return false;
    throw error;
  }
}
