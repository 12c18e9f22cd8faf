import type { Literal } from '@dpllt/sat';
import type { Budget } from '../budget.js';
import type { Model } from '../model/model.js';
import type { Operator } from '../terms/operator.js';
import type { Term } from '../terms/term.js';
import type { TermStore } from '../terms/store.js';
import type { Value } from '../terms/value.js';
import type { Bounds } from './bounds.js';
import type { Steering } from './steering.js';
import type { Subsolver } from './subsolver.js';

/** Asserted literals that cannot all hold. The smaller it is, the more the search learns from it. */
export type Core = readonly Literal[];

/** Values of terms. A `Map` will do. */
export interface Solution extends Iterable<readonly [Term, Value]> {
  get(term: Term): Value | undefined;
  /** The terms that are new, or may have another value, since this was last called on a solution of the theory. */
  takeChanged?(): Iterable<Term>;
}

/**
 * A solution that computes each term's value when it is first asked for. So `compute` may ask `valueOf` about other
 * terms of the theory's own sorts, as the members of a set of sets are.
 */
export function onDemand(terms: Iterable<Term>, compute: (term: Term) => Value): Solution {
  const values = new Map<Term, Value | undefined>();
  for (const term of terms) values.set(term, undefined);
  const get = (term: Term): Value | undefined => {
    if (values.get(term) === undefined && values.has(term)) values.set(term, compute(term));
    return values.get(term);
  };
  return {
    get,
    *[Symbol.iterator]() {
      for (const term of values.keys()) yield [term, get(term)!];
    },
  };
}

/**
 * A decision procedure for conjunctions of literals: the incremental interface of Bottesch, Haslbeck and Thiemann,
 * "Verifying an Incremental Theory Solver for Linear Arithmetic in Isabelle/HOL". J is the set of asserted literals.
 *
 * The engine never calls a theory from within one of the theory's own calls to its host, except for `solution`
 * through `valueOf`. After a core it backtracks before it asserts again. Push, pop and assumptions need no code here:
 * when enough has been popped, the engine makes a new theory.
 */
export interface Theory<Token = unknown> {
  /**
   * Offers an atom, once; `literal` means that it holds, `negate(literal)` that it does not. Return true to have both
   * asserted here. Several theories may claim one atom. Atoms also arrive during search, and backtracking never takes
   * them back. They come as they were made: do not rely on your `rewrite` having seen them.
   */
  claim(atom: Term, literal: Literal): boolean;

  /** Adds the literal to J, or returns a core: an unsatisfiable subset of J plus the literal. */
  assert(literal: Literal): Core | void;

  /** Returns a core that is a subset of J, or nothing: the state is then *checked*. Runs before every decision. */
  check(): Core | void;

  /** Taken in a checked state, in O(1). A token may be used many times, until an earlier one is. */
  checkpoint(): Token;

  /** J is again what it was at the checkpoint; the state is valid, but not yet checked. */
  backtrack(token: Token): void;

  /**
   * After a quiet `finalCheck`: values that satisfy all of J, for the terms of the sorts that this theory owns.
   * Entries for applications of a symbol without `evaluate` go into the model's table for that symbol, whether or not
   * they occur in the problem.
   */
  solution(): Solution;

  /**
   * Announces each term of the search that is not a formula, once, after its arguments and before any atom above it.
   * An `ite` comes as a leaf, without its arguments: the engine itself adds the equalities with its branches.
   */
  register?(term: Term): void;

  /**
   * For work that is too costly for `check`. Runs in a checked state when every literal has a value and the theories
   * before this one are content. To object, return a core, or add a lemma that is not yet true, or make a new atom.
   */
  finalCheck?(): Core | void;

  /** Why a propagated literal holds: literals that imply it and were true before it was propagated. */
  explain?(literal: Literal): readonly Literal[];

  /** For a claimed atom that is about to be decided: `literal` or its negation. Without it, `literal` is decided. */
  choosePhase?(literal: Literal): Literal;

  readonly steering?: Steering;

  /**
   * The very last call, once every `finalCheck` is content, and under the same rules. If it does not object, the answer
   * has the model that `model()` returns, with whatever this call has added to it; or else the one that this call
   * returns, which a subsolver must have found for exactly `host.assertions()`.
   */
  checkModel?(model: () => Model): Model | void;

  /**
   * For the owner of an `ite`'s sort: whether it takes the term as any other application, with its arguments
   * registered first, and without the equalities with its branches.
   */
  takesIte?(term: Term): boolean;

  /**
   * The scopes that needed a claimed atom have been popped. If every theory has this method, the search stops deciding
   * such atoms until a formula or a lemma mentions them again, and `isNeeded` is false for them meanwhile.
   */
  releaseAtom?(literal: Literal): void;

  /** For the owner of a sort of numbers: serves `Host.watchBounds`. It calls `onChange` from `assert` or `check`. */
  provideBounds?(term: Term, onChange: () => void): Bounds;

  /** Counters to show with the solver's own. */
  statistics?(): Readonly<Record<string, number>>;
}

/** What the engine does for a theory. Any of these may be called from any of the theory's methods, unless it says so. */
export interface Host {
  readonly terms: TermStore;

  /** The budget of the running check. Poll it in `check` and `finalCheck` if they can take long. */
  readonly budget: Budget;

  /**
   * The literal that stands for a formula, taken as it is. New atoms in it are offered to the theories after the
   * current call returns, and the search will decide them.
   */
  literalOf(formula: Term): Literal;

  /** The formula that a literal stands for. */
  formulaOf(literal: Literal): Term;

  /** A new literal that is equivalent to any formula, and is asserted to this theory: for a Boolean argument, say. */
  watch(formula: Term): Literal;

  /**
   * A bare literal, for a gate of a circuit: much cheaper than an atom, and asserted to nobody. Only a trace or a
   * certificate asks `describe` what it stands for.
   */
  newLiteral(describe: (literal: Literal) => Term): Literal;

  /** A cheap `addLemma` for the clauses that define bare literals. It does not make its literals needed. */
  addDefinition(clause: readonly Literal[]): void;

  /** The literal's value in the search, which may be ahead of what has been asserted; undefined if it has none. */
  truthOf(literal: Literal): boolean | undefined;

  /**
   * Whether anything can depend on the literal being true: it occurs so in a clause, a lemma or an assumption, or as an
   * argument. If not, a solution need not satisfy it. A later lemma may change this, so ask in `finalCheck`.
   */
  isNeeded(literal: Literal): boolean;

  /** Reports a literal that J implies, from `assert`, `check` or `finalCheck`. `explain` is asked why, if need be. */
  propagate(literal: Literal): void;

  /**
   * Adds a clause that holds in the theory, whatever is asserted. It may be a unit, or empty. A `removable` one only
   * speeds the search up, and may be forgotten.
   */
  addLemma(clause: readonly Literal[], options?: { readonly removable?: boolean }): void;

  /** Asks that this literal be tried before its negation; with `soon`, before other variables too. */
  suggestPhase(literal: Literal, soon?: boolean): void;

  /**
   * A term's value in the candidate model, from the theory that owns its sort. For `finalCheck` and `solution` only,
   * and for sorts whose owners come before this theory: the built-in ones, and those of its own sorts' parameters.
   * For a term of its own sorts, the theory's solution must be `onDemand`.
   */
  valueOf(term: Term): Value;

  /**
   * The bounds of an Int or Real term that has been registered. Whenever they get tighter, `onChange` is called, to
   * take note only, and then this theory's `check`.
   */
  watchBounds(term: Term, onChange?: () => void): Bounds;

  /** The simplified formulas that this check must satisfy, with its assumptions. */
  assertions(): readonly Term[];

  /** Whether a symbol is the user's, so that a model may give it any meaning. */
  isFree(operator: Operator): boolean;

  /** The literals that this check assumes: a guard for each scope and name, and the caller's. A new list for each check. */
  assumptions(): readonly Literal[];

  /** Whether some of those may end up in an unsat core. If not, an explanation loses nothing by blaming them all. */
  wantsCore(): boolean;

  /** An equivalent term by the plugins' `rewrite` rules; the term itself where a certificate is being made. */
  simplify(term: Term): Term;

  /** What the plugins' `invert` suggest. */
  invert(atom: Term, variable: Term): Term[];

  subsolver(): Subsolver;

  /** From `finalCheck`: the theory cannot tell whether J is satisfiable. Unless another refutes it, the answer is unknown. */
  giveUp(reason: string): void;
}

/**
 * Thrown from `claim` or `register` by a solver for a fragment, such as difference logic, when it meets a term beyond
 * it. The problem then starts afresh on general solvers.
 */
export class Outgrown extends Error {
  override readonly name = 'Outgrown';
}
