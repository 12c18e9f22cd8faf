import {
  BOOL,
  IndexedSortFamily,
  type Operator,
  Rational,
  Sort,
  SortError,
  SortFamily,
  type Value,
  walk,
} from '@dpllt/core';
import { defineSort, definitionOf, sameSort, toPlain } from './definition.js';
import { Declaration, type Head, type Operation, detailsOf, nameOf } from './head.js';
import { show } from './show.js';

/** Whatever may stand where a formula is due. */
export type BoolLike = Bool | boolean;
/** Whatever may stand where an `E` is due. */
export type Operand<E> = E | (E extends Expr<unknown, infer Like, unknown> ? Stated<Like> : never);
/** Whatever an `E` can be equal to. */
export type Comparable<E> = E | (E extends Expr<unknown, unknown, infer Peer> ? Stated<Peer> : never);
/** What a model gives for an `E`. */
export type ValueOf<E> = E extends Expr<infer V> ? V : never;
type Stated<T> = unknown extends T ? never : T;

/** A sort, whose expressions are `E`s. */
export interface SortOf<E extends Expr = Expr> {
  /** The sort as plugins know it. `fromSort` is the way back. */
  readonly core: Sort;
  /** The unknown of this name. */
  constant(name: string): E;
  /** The expression for a value: `Real.value('1/3')`. Arrays and members of declared sorts have none. */
  value(value: ValueOf<E> | Exclude<Operand<E>, Expr>): E;
}

/**
 * An immutable expression whose value in a model is a `V`. It belongs to no solver, and serves any number of them.
 * A `Like` may stand in its place, and it can be equal to a `Peer`.
 */
export class Expr<V = unknown, Like = unknown, Peer = Like> {
  /** Only for the compiler, which tells the sorts apart by them. */
  declare protected readonly valueType: V;
  declare protected readonly operandTypes: [Like, Peer];

  /** @internal */
  readonly head: Head;
  /** @internal */
  readonly children: readonly Expr[];
  /** @internal */
  readonly coreSort: Sort;
  /** @internal Set if the expression is a value, such as true or 3. */
  readonly coreValue: Value | undefined;

  /** @internal */
  constructor(head: Head, children: readonly Expr[], sort: Sort, value?: Value) {
    if (!(sort instanceof Sort)) throw new TypeError("expressions come from functions such as bool('p'), not from new");
    this.head = head;
    this.children = children;
    this.coreSort = sort;
    this.coreValue = value;
  }

  /** A value, such as 3; a declared `constant` or `function`, applied; or an `operation` of some theory. */
  get kind(): 'value' | 'constant' | 'function' | 'operation' {
    if (this.coreValue !== undefined) return 'value';
    return !(this.head instanceof Declaration) ? 'operation' : this.children.length === 0 ? 'constant' : 'function';
  }

  /** The name of the symbol at the top: as it was declared, or as SMT-LIB writes it. A value has none. */
  get operator(): string | undefined {
    return this.coreValue === undefined ? nameOf(this.head) : undefined;
  }

  /** The indices of that symbol, as in `(_ extract 7 0)`. */
  get indices(): readonly (number | bigint | string)[] {
    return detailsOf(this.head).indices ?? [];
  }

  /** Its arguments. Those of a quantifier are a fresh constant for each variable, and then the body in those. */
  get args(): Expr[] {
    return [...(detailsOf(this.head).open?.(this) ?? this.children)];
  }

  get sort(): SortOf {
    return fromSort(this.coreSort);
  }

  /** If it is a value: what a model would give for it. */
  get value(): V | undefined {
    return this.coreValue === undefined ? undefined : (toPlain(this.coreValue, this.coreSort) as V);
  }

  eq<S extends Expr>(this: S, other: NoInfer<Comparable<S>>): Bool {
    return apply('=', alike('eq', [this, other], true), Bool);
  }

  neq<S extends Expr>(this: S, other: NoInfer<Comparable<S>>): Bool {
    return apply('distinct', alike('neq', [this, other], true), Bool);
  }

  /** The expression in infix notation, cut short if it is long. */
  toString(): string {
    return show(this);
  }

  /** @internal `x < y` would otherwise compare two strings, and quietly assert true or false. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'number') throw new TypeError(`${this} is an expression: use methods such as lt and mul, not < or *`);
    return this.toString();
  }

  /** @internal How Node's console shows it. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

/** A formula. The class itself is the `SortOf` its instances. */
export class Bool extends Expr<boolean, boolean> {
  static readonly core: Sort = BOOL;

  static constant(name: string): Bool {
    return constant(name, BOOL);
  }

  static value(value: boolean): Bool {
    return fit('value', value, Bool);
  }

  not(): Bool {
    return apply('not', [this], Bool);
  }

  and(...others: BoolLike[]): Bool {
    return apply('and', formulas('and', [this, ...others]), Bool);
  }

  or(...others: BoolLike[]): Bool {
    return apply('or', formulas('or', [this, ...others]), Bool);
  }

  xor(other: BoolLike): Bool {
    return apply('xor', formulas('xor', [this, other]), Bool);
  }

  implies(conclusion: BoolLike): Bool {
    return apply('=>', formulas('implies', [this, conclusion]), Bool);
  }
}

defineSort(BOOL, { expr: Bool, fromPlain: (operand) => (typeof operand === 'boolean' ? operand : undefined) });

/**
 * A symbol, applied. A string is its name in SMT-LIB. The arguments must have the right sorts, so `fit` what users
 * pass; `sort` is the result's, and decides its class.
 */
export function apply<E extends Expr>(
  symbol: string | Operator | Operation,
  args: readonly Expr[],
  sort: SortOf<E> | Sort,
): E {
  return create(symbol, args, coreOf(sort));
}

/** The operand as an expression of the sort. If it cannot be one, a `SortError` names `user` as the caller. */
export function fit<E extends Expr>(user: string, operand: unknown, sort: SortOf<E> | Sort): E {
  const core = coreOf(sort);
  if (operand instanceof Expr && sameSort(operand.coreSort, core)) return operand as E;
  const definition = definitionOf(core);
  const fitted =
    operand instanceof Expr ? definition.coerce?.(operand, core) : definition.fromPlain?.(operand, core, user);
  if (fitted === undefined) throw new SortError(`${user} expects sort ${core}, not ${describe(operand)}`);
  return fitted instanceof Expr ? (fitted as E) : literal(fitted, core);
}

const sorts = new WeakMap<Sort, SortOf>();

/** A plugin's sort, whose values are `V`s. */
export function fromSort<V extends Value = Value>(sort: Sort): SortOf<Expr<V>>;
/** A plugin's sort, whose expressions `defineSort` has made `E`s. */
export function fromSort<E extends Expr>(sort: Sort): SortOf<E>;
export function fromSort(core: Sort): SortOf {
  if (!(core instanceof Sort)) throw new TypeError(`expected a Sort from 'dpllt/plugin', not ${describe(core)}`);
  const { expr, fromPlain, hasNoLiterals } = definitionOf(core);
  if (expr && 'core' in expr && expr.core === core) return expr as unknown as SortOf;
  const value = (given: unknown): Expr => {
    if (fromPlain) return fit('value', given, core);
    if (!core.domain || hasNoLiterals) throw new SortError(`sort ${core} has no values to write down`);
    return literal(given as Value, core);
  };
  const parts = { core, constant: (name: string): Expr => constant(name, core), value, toString: () => `${core}` };
  if (!sorts.has(core)) sorts.set(core, parts);
  return sorts.get(core)!;
}

/** An operand, in words for an error message. */
export function describe(operand: unknown): string {
  if (operand instanceof Expr) return `${operand} of sort ${operand.coreSort}`;
  if (typeof operand === 'function') return 'a function';
  if (typeof operand === 'string') return `'${operand}'`;
  if (typeof operand === 'bigint') return `${operand}n`;
  if (operand instanceof Sort) return `a plugin's sort ${operand}`;
  if (operand instanceof SortFamily) {
    return `the family ${operand.name}: call its ${operand instanceof IndexedSortFamily ? '.at(n)' : '.of(sort)'}`;
  }
  if (typeof operand !== 'object' || operand === null || operand instanceof Rational) return String(operand);
  return Array.isArray(operand) ? 'a list' : 'an object';
}

/** @internal An expression of the class that goes with its sort. */
export function create<E>(head: Head, children: readonly Expr[], sort: Sort, value?: Value): E {
  const Class = (definitionOf(sort).expr ?? Expr) as typeof Expr;
  return new Class(head, children, sort, value) as E;
}

/** @internal */
export function constant<E>(name: string, sort: Sort, kind?: Declaration['kind']): E {
  return create(new Declaration(checkName(name), [], sort, kind), [], sort);
}

/** @internal */
export function literal<E>(value: Value, sort: Sort): E {
  return create('value', [], sort, value);
}

/** @internal */
export function coreOf(sort: SortOf | Sort): Sort {
  if (sort instanceof Sort) return sort;
  if (!(sort?.core instanceof Sort)) throw new TypeError(`expected a sort, such as Bool, not ${describe(sort)}`);
  return sort.core;
}

/** @internal */
export function formulas(user: string, operands: readonly unknown[]): Bool[] {
  return Array.from(operands, (operand) => fit<Bool>(user, operand, BOOL));
}

/** @internal The operands, brought to the sort of the first expression among them. */
export function alike(user: string, operands: readonly unknown[], inComparison: boolean): Expr[] {
  const sort = operands.find((operand) => operand instanceof Expr)?.coreSort ?? BOOL;
  const unified = definitionOf(sort).unify?.(user, operands, inComparison);
  return unified ?? Array.from(operands, (operand) => fit(user, operand, sort));
}

/** @internal Calls `visit` on the expressions below `root`, children first. It must make `isDone` true of each. */
export function walkExpr(root: Expr, isDone: (expr: Expr) => boolean, visit: (expr: Expr) => void): void {
  walk(root, isDone, visit, (expr) => expr.children);
}

/** @internal */
export function checkName(name: string): string {
  if (typeof name !== 'string') throw new TypeError(`a name must be a string, not ${describe(name)}`);
  return name;
}
