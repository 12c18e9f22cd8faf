import type { Rational } from '../numbers/rational.js';
import type { Operator } from '../terms/operator.js';
import type { Sort, SortFamily } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';

/** What a plugin lets a problem say. */
export interface Syntax {
  /** Sorts, known to SMT-LIB by their names. This plugin's solutions give the values of those that have a `Domain`. */
  readonly sorts?: readonly (Sort | SortFamily)[];

  /** Function symbols, known to SMT-LIB by their names. */
  readonly operators?: readonly Operator[];

  /** Further SMT-LIB notation, by name: chains, abbreviations, indexed symbols. It goes before `operators`. */
  readonly notation?: Readonly<Record<string, Notation>>;

  /** The term for a number in a script; `isDecimal` tells 1.0 from 1. */
  numeral?(value: Rational, isDecimal: boolean, terms: TermStore): Term;

  /** `term` as a term of `sort`, if it converts silently, as an Int does where a Real is due. */
  coerce?(term: Term, sort: Sort, terms: TermStore): Term | undefined;
}

/** Builds the term for `(name ...args)`, `((_ name ...indices) ...args)` or `((as name sort) ...args)`. Throws a `SortError`. */
export type Notation = (args: readonly Term[], context: NotationContext) => Term;

export interface NotationContext {
  readonly terms: TermStore;
  readonly indices: readonly string[];
  readonly sort: Sort | undefined;
  /** The term, converted to the sort if some plugin can, and otherwise as it is. */
  coerce(term: Term, sort: Sort): Term;
}
