import type { SatOptions } from '@dpllt/sat';
import type { Budget, Limits, Task } from '../budget.js';
import type { Model } from '../model/model.js';
import type { Rational } from '../numbers/rational.js';
import { Operator } from '../terms/operator.js';
import { Sort, SortFamily } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';
import type { Value } from '../terms/value.js';
import type { Justification } from './justification.js';
import type { Subsolver } from './subsolver.js';
import type { Syntax } from './syntax.js';
import type { Host, Theory } from './theory.js';

/** A theory with its language. Only `name` and `create` are required. A plugin holds no state: its theories do. */
export interface Plugin extends Syntax, Justification {
  readonly name: string;

  /** Makes a theory with nothing asserted. A solver may do so more than once. */
  create(host: Host): Theory;

  /** The URL of a module that exports it, usually `import.meta.url`. Other threads load the plugin from there. */
  readonly module?: string;

  /** Its solutions give the values of all sorts without a `Domain`. The built-in theory of equality says so. */
  readonly ownsUninterpretedSorts?: boolean;

  /** Its theory reads the values of all others, as quantifiers do, so it comes after them. */
  readonly isLast?: boolean;

  /**
   * Its symbols mean just what their `evaluate` says, and it gives no meaning to any others. If all plugins say so, the
   * solver may eliminate Boolean constants, and answer a check with the last model if that still fits.
   */
  readonly isTransparent?: boolean;

  /** Settings of the SAT core for problems in which its sorts occur. */
  readonly sat?: Partial<SatOptions>;

  /** Why a well-sorted application of one of this plugin's symbols is beyond it, if it is: a product of unknowns, say. */
  refuse?(term: Term): string | undefined;

  /**
   * A simpler term with the same meaning, or undefined. It is asked about every application, arguments first, and
   * again about its own results, so it must come to an end.
   */
  rewrite?(term: Term, terms: TermStore, areApart: (a: Term, b: Term) => boolean): Term | undefined;

  /** Whether two simplified terms of one of its sorts differ in every model, as x + 1 and x + 2 do. It may miss some. */
  areApart?(a: Term, b: Term): boolean;

  /** An asserted equality as `[unknown, definition]`, for an unknown that `mayEliminate` allows. */
  solve?(equality: Term, mayEliminate: (unknown: Term) => boolean, terms: TermStore): [Term, Term] | undefined;

  /**
   * Terms to try for a quantified variable, best first: those at which the atom is about to change its truth. They are
   * guesses, and may contain the variable itself, for the parts of it that the atom leaves alone.
   */
  invert?(atom: Term, variable: Term, terms: TermStore): Term[];

  /**
   * Helps to mend the last model, in place of a search: an argument of the term, and the value with which that would give
   * the term the wanted one. If none is wanted, it answers for the terms of its own sorts: the same term, and a nearby value.
   */
  aim?(wanted: Aim, aiming: Aiming): Aim | undefined;

  /** Transforms a batch of simplified assertions before the search sees them. It yields where it can be paused. */
  preprocess?(batch: Batch): Task<void>;

  /** An equivalent formula without quantifiers, for optimisation. It throws `Unsupported` if it knows none. */
  eliminateQuantifiers?(formula: Term, terms: TermStore, limits: Limits): Task<Term>;

  /** The formula that a number of one of its sorts is at most `bound`. It lets an enumeration divide its work. */
  atMost?(term: Term, bound: Rational, terms: TermStore): Term | undefined;

  /** Lets a term be an objective, if its values are whole numbers in a known range that this plugin can compare. */
  ordering?(term: Term, terms: TermStore): Ordering | undefined;
}

/** A term, and the value of its sort that it should have; without one, any but its present value. */
export interface Aim {
  readonly term: Term;
  readonly value: Value | undefined;
}

/** The model that is being mended, and seeded chance. */
export interface Aiming {
  readonly valueOf: (term: Term) => Value;
  /** One of the terms that is not a value, if there is any. */
  readonly pick: (terms: readonly Term[]) => Term | undefined;
  /** A whole number from 0 up to the limit, which is left out. */
  readonly below: (limit: number) => number;
}

export interface Ordering {
  readonly least: Rational;
  readonly greatest: Rational;
  /** The formula that the term is at most `bound`, for least <= bound < greatest. */
  atMost(bound: Rational): Term;
}

/** Assertions on their way to the search. */
export interface Batch {
  readonly terms: TermStore;
  readonly budget: Budget;
  /** The conjuncts. Assign a new list to change them: an equivalent one, up to new constants that it defines. */
  assertions: readonly Term[];
  /**
   * Whether the batch is the whole problem. Then a pass may call `commit` and keep just satisfiability, as symmetry
   * breaking does, provided that each model of the result, with its `define`d constants, is a model of the original.
   */
  readonly isWhole: boolean;
  /** Whether a term is an unknown that only the assertions constrain, and not a theory's own constant. */
  isFree(term: Term): boolean;
  subsolver(): Subsolver;
  /**
   * Offers a search for a model of `assertions` as they are now, such as a local search. It takes turns with the main
   * search, and should yield about every millisecond. Its model is verified like any other.
   */
  offer(guess: Task<Model | undefined>): void;
  /** Declares that the result serves this problem only: if more is asserted later, the solver starts afresh. */
  commit(): void;
  /** Replaces an unknown by a term everywhere, and gives it that term's value in models. Implies `commit`. */
  define(unknown: Term, definition: Term): void;
}

/** A plugin broke the contract, or threw. The solver stays usable. */
export class PluginError extends Error {
  override readonly name = 'PluginError';

  constructor(
    readonly plugin: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(`theory '${plugin}': ${message}`, options);
  }
}

/** Sorts are compared by identity, so another copy of the package has another Bool, and nothing made with it fits. */
export function expectOwnLanguage({ name, sorts = [], operators = [] }: Plugin): void {
  const isOwn =
    sorts.every((sort) => sort instanceof Sort || sort instanceof SortFamily) &&
    operators.every((operator) => operator instanceof Operator);
  if (isOwn) return;
  throw new PluginError(
    name,
    "its sorts and operators must be made with 'dpllt/plugin' of the copy of dpllt that runs it",
  );
}

/** Whether a plugin's solutions give the values of a sort. */
export function ownsSort(plugin: Pick<Plugin, 'sorts' | 'ownsSort' | 'ownsUninterpretedSorts'>, sort: Sort): boolean {
  if (!sort.domain) return plugin.ownsUninterpretedSorts === true;
  return plugin.sorts?.includes(sort.family ?? sort) === true || plugin.ownsSort?.(sort) === true;
}

/** A well-formed formula that is beyond the solver, such as a non-linear one. */
export class Unsupported extends Error {
  override readonly name = 'Unsupported';
}
