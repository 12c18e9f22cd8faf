import { Operator, Sort, SortError, type Value } from '@dpllt/core';
import { ARRAY, isArraySort } from '@dpllt/theory-arrays';
import {
  type ArrayExpr,
  Bool,
  Declaration,
  type Expr,
  Int,
  type Operand,
  Real,
  type ValueOf,
  apply,
  checkName,
  constant,
  describe,
  fit,
  literal,
  sameSort,
} from './expr.js';

/** A sort, whose expressions are `E`s. */
export interface SortOf<E extends Expr = Expr> {
  /** @internal */
  readonly core: Sort;
  /** The unknown of this name. */
  constant(name: string): E;
  /** The expression for a value: `Real.value('1/3')`. Arrays and members of declared sorts have none. */
  value(value: ValueOf<E>): E;
}

/** An expression of a declared sort. A model calls the members of `Node` 'Node#0', 'Node#1' and so on. */
export type Member<Name extends string> = Expr<`${Name}#${number}`>;

/** The expressions of each of a list of sorts. */
export type ExprsOf<Sorts extends readonly SortOf[]> = {
  -readonly [K in keyof Sorts]: Sorts[K] extends SortOf<infer E> ? E : never;
};

/** A function symbol. Calling it makes an application. */
export interface Func<Args extends readonly Expr[], E extends Expr> {
  (...args: { [K in keyof Args]: Operand<Args[K]> }): E;
  /** @internal */
  readonly head: Declaration | Operator;
}

/** The Boolean unknown of this name. Two unknowns with one name are the same, here and for every other sort. */
export function bool(name: string): Bool {
  return Bool.constant(name);
}

export function int(name: string): Int {
  return Int.constant(name);
}

export function real(name: string): Real {
  return Real.constant(name);
}

export function array<I extends Expr, E extends Expr>(
  name: string,
  index: SortOf<I>,
  element: SortOf<E>,
): ArrayExpr<I, E> {
  return arraySort(index, element).constant(name);
}

export function arraySort<I extends Expr, E extends Expr>(
  index: SortOf<I>,
  element: SortOf<E>,
): SortOf<ArrayExpr<I, E>> {
  return sortFor(ARRAY.of(coreOf(index), coreOf(element)));
}

/** The array that holds `filler` at every index. */
export function filledArray<I extends Expr, E extends Expr>(
  index: SortOf<I>,
  element: SortOf<E>,
  filler: NoInfer<Operand<E>>,
): ArrayExpr<I, E> {
  const { core } = arraySort(index, element);
  return apply('const', [fit('filledArray', filler, element.core)], core);
}

/** A sort with as many members as a model needs, and nothing but equality on them. */
export function declareSort<Name extends string>(name: Name): SortOf<Member<Name>> {
  if (['Bool', 'Int', 'Real', 'Array'].includes(name)) throw new SortError(`${name} is a built-in sort`);
  return sortFor(new Sort(checkName(name)));
}

/** A function about which nothing is known but what is asserted. */
export function declareFunction<const Domain extends readonly SortOf[], E extends Expr>(
  name: string,
  domain: Domain,
  range: SortOf<E>,
): Func<ExprsOf<Domain>, E> {
  if (!Array.isArray(domain)) throw new TypeError(`the domain of ${name} must be a list of sorts`);
  const head = new Declaration(name, domain.map(coreOf), coreOf(range));
  return functionOf(head, () => head.domain, head.range);
}

/** A plugin's sort, whose values are `V`s. */
export function fromSort<V extends Value = Value>(sort: Sort): SortOf<Expr<V>> {
  if (!(sort instanceof Sort)) throw new TypeError(`expected a Sort from 'dpllt/plugin', not ${describe(sort)}`);
  return sortFor(sort);
}

/** A plugin's operator, on arguments of these sorts; or on any number of arguments, if `domain` is one sort. */
export function fromOperator<const Domain extends readonly SortOf[], E extends Expr>(
  operator: Operator,
  domain: Domain,
  range: SortOf<E>,
): Func<ExprsOf<Domain>, E>;
export function fromOperator<A extends Expr, E extends Expr>(
  operator: Operator,
  domain: SortOf<A>,
  range: SortOf<E>,
): Func<A[], E>;
export function fromOperator(operator: Operator, domain: SortOf | readonly SortOf[], range: SortOf): unknown {
  if (!(operator instanceof Operator)) {
    throw new TypeError(`expected an Operator from 'dpllt/plugin', not ${describe(operator)}`);
  }
  const result = coreOf(range);
  const domainFor = (count: number): Sort[] => {
    const sorts = Array.isArray(domain) ? domain.map(coreOf) : new Array<Sort>(count).fill(coreOf(domain as SortOf));
    const actual = operator.resultSort(sorts);
    if (!sameSort(actual, result)) throw new SortError(`${operator} gives sort ${actual}, not ${result}`);
    return sorts;
  };
  return functionOf(operator, domainFor, result);
}

function functionOf<F>(head: Declaration | Operator, domainFor: (count: number) => readonly Sort[], range: Sort): F {
  const call = (...operands: unknown[]): Expr => {
    const domain = domainFor(operands.length);
    if (operands.length !== domain.length) {
      throw new SortError(`${head.name} takes (${domain.join(' ')}), but was given ${operands.length} arguments`);
    }
    const args = operands.map((operand, i) => fit(head.name, operand, domain[i]));
    return apply(head, args, range);
  };
  return Object.assign(call, { head }) as F;
}

function coreOf(sort: SortOf): Sort {
  if (!(sort?.core instanceof Sort)) throw new TypeError(`expected a sort, such as Int, not ${describe(sort)}`);
  return sort.core;
}

function sortFor<E extends Expr>(core: Sort): SortOf<E> {
  const value = (given: unknown): E => {
    if (!core.domain || isArraySort(core)) throw new SortError(`sort ${core} has no values to write down`);
    return literal(given as Value, core);
  };
  return { core, constant: (name) => constant(name, core), value };
}
