import { AbstractValue, type Plugin, type Sort, type SortFamily, type Value } from '@dpllt/core';
import type { Expr } from './expr.js';
import type { Display, Layout } from './show.js';

/** How the expressions of a plugin's sort behave. Every part is optional. */
export interface SortDefinition {
  /** A solver that meets an expression of the sort takes this plugin on. */
  readonly plugin?: Plugin;
  /** The subclass of `Expr` that has the sort's methods. It has no constructor or fields of its own. */
  readonly expr?: { readonly prototype: Expr };

  /**
   * What a JavaScript value means where the sort is due, as the 1 of `x.eq(1)`; undefined if it does not fit. `user` is
   * the name of the function that was given it.
   */
  fromPlain?(operand: unknown, sort: Sort, user: string): Value | Expr | undefined;
  /** What a model hands out for a value. */
  toPlain?(value: Value, sort: Sort): unknown;
  /** The theory cannot take a value as a term, so `solutions` cannot rule one out. */
  readonly hasNoLiterals?: boolean;

  /** An expression of another sort as one of this sort, if it converts silently. */
  coerce?(expr: Expr, sort: Sort): Expr | undefined;
  /** Brings operands to one sort, when the first expression among them has this one. By default they all `fit` it. */
  unify?(user: string, operands: readonly unknown[], inComparison: boolean): Expr[];

  /** How a value is printed, if not as in SMT-LIB. */
  show?(value: Value, sort: Sort): string | Layout;
  /** By name, how to print the symbols whose result or first argument has the sort, if not as `name(a, b)`. */
  readonly display?: Readonly<Record<string, Display>>;
  /** By name, the relations on the sort whose negation has a name too. A script's `(not (R a b))` is read as that. */
  readonly negations?: Readonly<Record<string, string>>;
}

const definitions = new WeakMap<Sort | SortFamily, SortDefinition>();
const UNDEFINED: SortDefinition = {};

const fallbacks: [covers: (sort: Sort) => boolean, definition: SortDefinition][] = [];

/**
 * Says how the expressions of a sort, or of each sort of a family, behave. Call it once, before making any. A predicate
 * picks among the sorts that have no definition, such as those that a script declares.
 */
export function defineSort(sort: Sort | SortFamily | ((sort: Sort) => boolean), definition: SortDefinition): void {
  if (typeof sort === 'function') return void fallbacks.push([sort, definition]);
  if (definitions.has(sort)) throw new Error(`sort ${sort.name} has been defined already`);
  definitions.set(sort, definition);
}

/** @internal */
export function definitionOf(sort: Sort): SortDefinition {
  const own = definitions.get(sort) ?? (sort.family && definitions.get(sort.family));
  return own ?? fallbacks.find(([covers]) => covers(sort))?.[1] ?? UNDEFINED;
}

/** A value as a model hands it out. A sort with parameters calls this for the parts of its own values. */
export function toPlain(value: Value, sort: Sort): unknown {
  const definition = definitionOf(sort);
  if (definition.toPlain) return definition.toPlain(value, sort);
  return value instanceof AbstractValue ? value.toString() : value;
}

/** @internal Sorts are compared by identity; but declared ones, like constants, are the same if their names are. */
export function sameSort(a: Sort, b: Sort): boolean {
  if (a === b) return true;
  const isSameHead = a.domain ? a.family !== undefined && a.family === b.family : !b.domain;
  return isSameHead && `${a}` === `${b}` && a.parameters.every((parameter, i) => sameSort(parameter, b.parameters[i]));
}
