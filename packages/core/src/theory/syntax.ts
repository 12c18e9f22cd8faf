import type { Rational } from '../numbers/rational.js';
import type { Operator, OperatorFamily } from '../terms/operator.js';
import type { Sort, SortFamily } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';

/** What a plugin lets a problem say. */
export interface Syntax {
  /** Sorts, known to SMT-LIB by their names. This plugin's solutions give the values of those that have a `Domain`. */
  readonly sorts?: readonly (Sort | SortFamily)[];

  /** Whether a sort that `sorts` cannot list is this plugin's too: a datatype that a script declared, say. */
  ownsSort?(sort: Sort): boolean;

  /** Function symbols, known to SMT-LIB by their names. Where the arguments do not fit, a name keeps its other meanings. */
  readonly operators?: readonly Operator[];

  /** Indexed function symbols, written `(_ name ...indices)`. */
  readonly families?: readonly OperatorFamily[];

  /** Further SMT-LIB notation, by name: chains, abbreviations, indexed symbols. It hides this plugin's operator of the name. */
  readonly notation?: Readonly<Record<string, Overload>>;

  /** The term for a number in a script; `isDecimal` tells 1.0 from 1. */
  numeral?(value: Rational, isDecimal: boolean, terms: TermStore): Term;

  /** `term` as a term of `sort`, if it converts silently, as an Int does where a Real is due. */
  coerce?(term: Term, sort: Sort, terms: TermStore): Term | undefined;

  /** What a script may say beyond applications of symbols. */
  readonly grammar?: Grammar;
}

/** Builds the term for `(name ...args)`, `((_ name ...indices) ...args)` or `((as name sort) ...args)`. Throws a `SortError`. */
export type Notation = (args: readonly Term[], context: NotationContext) => Term;

export interface NotationContext {
  readonly terms: TermStore;
  readonly indices: readonly string[];
  readonly sort: Sort | undefined;
  /** The term, converted to the sort if some plugin can, and otherwise as it is. */
  coerce(term: Term, sort: Sort): Term;
  /** Set in a script: for an index that names a function, as in `(_ map f)`. */
  readonly functions?: Functions;
}

/** The functions that a script can name at some point: its own and the language's. */
export interface Functions {
  apply(name: string, args: readonly Term[]): Term;
  /** The sorts of the script's own functions of this name, newest first. */
  signatures(name: string): { readonly domain: readonly Sort[]; readonly range: Sort }[];
}

/** Every part reports a script's fault by throwing a `SortError`, `Unsupported` or `reader.error(...)`. */
export interface Grammar {
  /** The term for `#x1f`, `#b01` or `"a"`, given as it is written; undefined if it is not this plugin's. */
  literal?(spelling: string, terms: TermStore): Term | undefined;
  /** The notation for a name that no table can list, such as the `bv5` of `(_ bv5 8)`. */
  symbol?(name: string): Notation | undefined;
  /** What the name of a defined function stands for where a term is due; undefined if it must have its arguments. */
  functionAsTerm?(name: string, context: NotationContext): Term | undefined;
  /** Terms with a syntax of their own, by first word: each reads what stands between that and the last parenthesis. */
  readonly binders?: Readonly<Record<string, (reader: Reader) => Reading>>;
  /** By keyword, such as `:pattern`: each reads its value in `(! term ...)`, and returns what stands for `term`. */
  readonly attributes?: Readonly<Record<string, (term: Term, reader: Reader) => Reading>>;
  /** By name: each reads what stands between that and the last parenthesis, and may return a reply. */
  readonly commands?: Readonly<Record<string, (reader: CommandReader) => string | void>>;
  /** What `set-option` may set, by name without the colon, with the first values. */
  readonly options?: Readonly<Record<string, OptionValue>>;
  /** For printing a script: the command that declares a sort or symbol, if it is one that this plugin made. */
  declarationOf?(declared: Sort | SortFamily | Operator): Declaration | undefined;
  /** Advice on unknown names: from what to write, to what people write instead, separated by spaces. */
  readonly habits?: Readonly<Record<string, string>>;
}

export type OptionValue = boolean | number | string;

/** Names, and the terms that they stand for within a subterm. */
export type Bindings = Iterable<readonly [name: string, term: Term]>;

/**
 * Reads a term without recursion: `yield` reads the next subterm, and `yield bindings` does so under bindings.
 * It throws if the subterm is faulty.
 */
export type Reading = Generator<Bindings | undefined, Term, Term>;

/** A cursor in a script. `what` tells the user what belongs there, if something else is found. */
export interface Reader extends Pick<NotationContext, 'terms' | 'coerce'> {
  readonly functions: Functions;
  /** The next token, as it is written. */
  readonly next: string;
  /** Where the next token is, for `error` and `rewind`. */
  readonly position: number;
  /** Reads the next token if it is written so: `accept(')')`, `accept('par')`. */
  accept(spelling: string): boolean;
  open(what: string): void;
  close(what: string): void;
  symbol(what: string): string;
  count(): number;
  /** Passes over a token or a whole list. */
  skip(): void;
  /** Goes to a position in this command that it has been at. */
  rewind(position: number): void;
  /** Reads a sort, in which `local` names hide the others. */
  sort(local?: ReadonlyMap<string, Sort | SortFamily>): Sort;
  /** Reads `((x Int) ...)`, and makes a new bound variable for each name. */
  variables(): [name: string, variable: Term][];
  option(name: string): OptionValue | undefined;
  error(message: string, position?: number): Error;
}

/** What a command declares or asserts goes with its level of the assertion stack, and at once if the command fails. */
export interface CommandReader extends Reader {
  term(sort?: Sort, bindings?: Bindings): Term;
  declareSort(name: string, sort: Sort | SortFamily): void;
  /** Adds a meaning to a name. An operator needs `domain` and `range`. Models do not list it. */
  declare(name: string, meaning: Operator | Overload): void;
  assert(formula: Term): void;
}

/** One meaning of a name that may have others: undefined if the arguments, or the sort after `as`, are not for it. */
export type Overload = (args: readonly Term[], context: NotationContext) => Term | undefined;

/** A command to print. All that it declares must give this same object. */
export interface Declaration {
  /** The sorts and the symbols that it introduces. They keep these names, and others make way. */
  readonly sorts: readonly string[];
  readonly symbols: readonly string[];
  /** The sorts and symbols in it are declared first. A `BoundVariable` needs no declaration. */
  readonly text: readonly (string | Sort | Term)[];
}
