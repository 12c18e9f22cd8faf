import { BOOL, type Numeric, type Operator, Rational, type Sort, SortError, type Value } from '@dpllt/core';
import { INT, REAL, isNumeric } from '@dpllt/theory-arith';
import { isArraySort } from '@dpllt/theory-arrays';
import { show } from './show.js';

/** @internal A constant or function that the user named. Two with the same name are the same, unless they are bound. */
export class Declaration {
  constructor(
    readonly name: string,
    readonly domain: readonly Sort[],
    readonly range: Sort,
    readonly isBound = false,
  ) {
    checkName(name);
  }
}

/** @internal What an expression applies. A string is the name of a notation, such as '+' or 'atMost'. */
export type Head = string | Declaration | Operator;

/** Whatever may stand where a formula is due. */
export type BoolLike = Bool | boolean;
/** Whatever may stand where a number is due. 0.1 means 1/10, and '1/3' a third. */
export type NumberLike = Int | Real | Numeric;
/** Whatever may stand where an `E` is due. */
export type Operand<E> = E extends Bool ? BoolLike : E extends Int ? Int | Numeric : E extends Real ? NumberLike : E;
/** Whatever an `E` can be equal to. */
export type Comparable<E> = E extends Int ? NumberLike : Operand<E>;
/** The sort of arithmetic on these operands: Real if any is a Real or a `Rational`, and otherwise Int. */
export type Promoted<Operands> = [Operands] extends [Int | number | bigint | string] ? Int : Real;
/** What a model gives for an `E`. */
export type ValueOf<E> = E extends Expr<infer V> ? V : never;

/** An immutable expression whose value in a model is a `V`. It belongs to no solver, and serves any number of them. */
export class Expr<V = unknown> {
  /** Only for the compiler, which tells the sorts apart by it. */
  declare protected readonly valueType: V;

  /** @internal */
  readonly head: Head;
  /** @internal */
  readonly args: readonly Expr[];
  /** @internal */
  readonly sort: Sort;
  /** @internal Set if the expression is a value, such as true or 3. */
  readonly value: Value | undefined;

  /** @internal */
  constructor(head: Head, args: readonly Expr[], sort: Sort, value?: Value) {
    this.head = head;
    this.args = args;
    this.sort = sort;
    this.value = value;
  }

  eq<S extends Expr>(this: S, other: NoInfer<Comparable<S>>): Bool {
    return formula('=', alike('eq', [this, other], true));
  }

  neq<S extends Expr>(this: S, other: NoInfer<Comparable<S>>): Bool {
    return formula('distinct', alike('neq', [this, other], true));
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

/** A formula. Like `Int` and `Real`, the class itself is the `SortOf` its instances. */
export class Bool extends Expr<boolean> {
  /** @internal */
  static readonly core: Sort = BOOL;

  static constant(name: string): Bool {
    return constant(name, BOOL);
  }

  static value(value: boolean): Bool {
    return fit('value', value, BOOL) as Bool;
  }

  not(): Bool {
    return formula('not', [this]);
  }

  and(...others: BoolLike[]): Bool {
    return formula('and', formulas('and', [this, ...others]));
  }

  or(...others: BoolLike[]): Bool {
    return formula('or', formulas('or', [this, ...others]));
  }

  xor(other: BoolLike): Bool {
    return formula('xor', formulas('xor', [this, other]));
  }

  implies(conclusion: BoolLike): Bool {
    return formula('=>', formulas('implies', [this, conclusion]));
  }
}

/** What Int and Real have in common. A solver takes only linear arithmetic; a model evaluates any. */
export class Arithmetic<V> extends Expr<V> {
  add<S extends Int | Real, T extends NumberLike[]>(this: S, ...others: T): Promoted<S | T[number]> {
    return arithmetic('+', 'add', [this, ...others]);
  }

  sub<S extends Int | Real, T extends [NumberLike, ...NumberLike[]]>(this: S, ...others: T): Promoted<S | T[number]> {
    return arithmetic('-', 'sub', [this, others[0], ...others.slice(1)]);
  }

  mul<S extends Int | Real, T extends NumberLike>(this: S, factor: T): Promoted<S | T> {
    return arithmetic('*', 'mul', [this, factor]);
  }

  /** Between integers it is Euclidean division, whose remainder is never negative. */
  div<S extends Int | Real, T extends NumberLike>(this: S, divisor: T): Promoted<S | T> {
    const args = numbers('div', [this, divisor], false);
    return apply(args[0].sort === INT ? 'div' : '/', args, args[0].sort);
  }

  neg(): this {
    return apply('-', [this], this.sort);
  }

  abs(): this {
    return apply('abs', [this], this.sort);
  }

  lt(other: NumberLike): Bool {
    return formula('<', numbers('lt', [this, other], true));
  }

  le(other: NumberLike): Bool {
    return formula('<=', numbers('le', [this, other], true));
  }

  gt(other: NumberLike): Bool {
    return formula('>', numbers('gt', [this, other], true));
  }

  ge(other: NumberLike): Bool {
    return formula('>=', numbers('ge', [this, other], true));
  }

  /** low <= this <= high. */
  between(low: NumberLike, high: NumberLike): Bool {
    return formula('<=', numbers('between', [low, this, high], true));
  }
}

export class Int extends Arithmetic<bigint> {
  /** @internal */
  static readonly core: Sort = INT;

  static constant(name: string): Int {
    return constant(name, INT);
  }

  static value(value: Numeric): Int {
    return fit('value', value, INT) as Int;
  }

  /** The remainder of `div`, which is never negative. */
  mod(divisor: Int | Numeric): Int {
    return apply('mod', [this, fit('mod', divisor, INT)], INT);
  }

  toReal(): Real {
    return apply('to_real', [this], REAL);
  }
}

export class Real extends Arithmetic<Rational> {
  /** @internal */
  static readonly core: Sort = REAL;

  static constant(name: string): Real {
    return constant(name, REAL);
  }

  static value(value: Numeric): Real {
    return fit('value', value, REAL) as Real;
  }

  floor(): Int {
    return apply('to_int', [this], INT);
  }

  isInteger(): Bool {
    return formula('is_int', [this]);
  }
}

/** A function or an array in a model: its value at the listed keys, and `otherwise` at all others. */
export interface Table<Key, V> {
  readonly entries: readonly (readonly [Key, V])[];
  readonly otherwise: V;
}

/** A total map from `I` to `E`. */
export class ArrayExpr<I extends Expr, E extends Expr> extends Expr<Table<ValueOf<I>, ValueOf<E>>> {
  select(index: Operand<I>): E {
    const [indexSort, elementSort] = this.sort.parameters;
    return apply('select', [this, fit('select', index, indexSort)], elementSort);
  }

  /** The array that has `element` at `index`, and is like this one elsewhere. */
  store(index: Operand<I>, element: Operand<E>): ArrayExpr<I, E> {
    const [indexSort, elementSort] = this.sort.parameters;
    return apply('store', [this, fit('store', index, indexSort), fit('store', element, elementSort)], this.sort);
  }
}

/** @internal An expression of the class that goes with its sort. The arguments have been checked. */
export function apply<E>(head: Head, args: readonly Expr[], sort: Sort, value?: Value): E {
  if (sort === BOOL) return new Bool(head, args, sort, value) as E;
  if (sort === INT) return new Int(head, args, sort, value) as E;
  if (sort === REAL) return new Real(head, args, sort, value) as E;
  return (isArraySort(sort) ? new ArrayExpr(head, args, sort, value) : new Expr(head, args, sort, value)) as E;
}

/** @internal */
export function constant<E>(name: string, sort: Sort): E {
  return apply(new Declaration(name, [], sort), [], sort);
}

/** @internal */
export function literal<E>(value: Value, sort: Sort): E {
  return apply('value', [], sort, value);
}

/** @internal */
export function formula(head: Head, args: readonly Expr[]): Bool {
  return new Bool(head, args, BOOL);
}

/** @internal */
export function arithmetic<E>(head: string, user: string, operands: readonly unknown[]): E {
  const args = numbers(user, operands, false);
  return apply(head, args, args[0].sort);
}

/** @internal Declared sorts, like constants, are the same if their names are. */
export function sameSort(a: Sort, b: Sort): boolean {
  return a === b || (a.name === b.name && a.toString() === b.toString());
}

/** @internal The operand as an expression of the sort. `user` names the caller in the `SortError`. */
export function fit(user: string, operand: unknown, sort: Sort): Expr {
  if (operand instanceof Expr) {
    if (sameSort(operand.sort, sort)) return operand;
    if (operand instanceof Int && sort === REAL) return operand.toReal();
  } else if (sort === BOOL && typeof operand === 'boolean') {
    return literal(operand, BOOL);
  } else if (isNumeric(sort) && isPlainNumber(operand)) {
    const number = Rational.from(operand);
    if (sort === REAL || number.isInteger()) return literal(number, sort);
    throw new SortError(`${user} expects an Int, not ${number}: for fractions, use toReal() or Real.value()`);
  }
  throw new SortError(`${user} expects sort ${sort}, not ${describe(operand)}`);
}

/** @internal */
export function formulas(user: string, operands: readonly unknown[]): Bool[] {
  return Array.from(operands, (operand) => fit(user, operand, BOOL) as Bool);
}

/**
 * @internal The operands, brought to one sort. A plain fraction turns integers into reals only `inComparison`:
 * elsewhere the compiler has promised an Int.
 */
export function alike(user: string, operands: readonly unknown[], inComparison: boolean): Expr[] {
  const first = operands.find((operand) => operand instanceof Expr);
  const sort = first?.sort ?? (typeof operands[0] === 'boolean' ? BOOL : INT);
  if (isNumeric(sort)) return numbers(user, operands, inComparison);
  return Array.from(operands, (operand) => fit(user, operand, sort));
}

/** @internal */
export function numbers(user: string, operands: readonly unknown[], inComparison: boolean): Expr[] {
  let sort = INT;
  for (const operand of operands) {
    if (operand instanceof Int) continue;
    if (operand instanceof Real) sort = REAL;
    else if (!isPlainNumber(operand)) throw new SortError(`${user} expects Int or Real, not ${describe(operand)}`);
    else if (inComparison ? !Rational.from(operand).isInteger() : operand instanceof Rational) sort = REAL;
  }
  return operands.map((operand) => fit(user, operand, sort));
}

/** @internal */
export function checkName(name: string): string {
  if (typeof name !== 'string') throw new TypeError(`a name must be a string, not ${describe(name)}`);
  return name;
}

/** @internal An operand, for an error message. */
export function describe(operand: unknown): string {
  if (operand instanceof Expr) return `${operand} of sort ${operand.sort}`;
  if (typeof operand === 'function') return 'a function';
  if (typeof operand === 'string') return `'${operand}'`;
  if (typeof operand !== 'object' || operand === null || operand instanceof Rational) return String(operand);
  return Array.isArray(operand) ? 'a list' : 'an object';
}

function isPlainNumber(operand: unknown): operand is Numeric {
  const type = typeof operand;
  return type === 'number' || type === 'bigint' || type === 'string' || operand instanceof Rational;
}
