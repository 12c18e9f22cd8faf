import { BOOL, Rational, SortError, fold } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import {
  type Bool,
  type BoolLike,
  Declaration,
  Expr,
  type NumberLike,
  type Operand,
  type Promoted,
  alike,
  apply,
  arithmetic,
  describe,
  fit,
  formula,
  formulas,
  literal,
} from './expr.js';

/** Operands, given one by one or in lists: a list can be longer than a call has room for. */
export type Many<T> = (T | readonly T[])[];

/** True if there are no operands. */
export function and(...operands: Many<BoolLike>): Bool {
  const args = formulas('and', operands.flat());
  return args.length < 2 ? (args[0] ?? literal(true, BOOL)) : formula('and', args);
}

/** False if there are no operands. */
export function or(...operands: Many<BoolLike>): Bool {
  const args = formulas('or', operands.flat());
  return args.length < 2 ? (args[0] ?? literal(false, BOOL)) : formula('or', args);
}

export function not(operand: BoolLike): Bool {
  return formula('not', formulas('not', [operand]));
}

export function implies(premise: BoolLike, conclusion: BoolLike): Bool {
  return formula('=>', formulas('implies', [premise, conclusion]));
}

/** 0 if there are no operands. */
export function sum<T extends Many<NumberLike>>(...operands: T): Promoted<FlatArray<T, 1>> {
  const summands = (operands as Many<NumberLike>).flat();
  return arithmetic('+', 'sum', summands.length === 0 ? [0] : summands);
}

/** No two of the operands are equal. */
export function distinct(...operands: Many<NumberLike>): Bool;
export function distinct(...operands: Many<BoolLike>): Bool;
export function distinct<E extends Expr>(...operands: [E | readonly E[], ...Many<NoInfer<E>>]): Bool;
export function distinct(...operands: unknown[]): Bool {
  const args = alike('distinct', operands.flat(), true);
  return args.length < 2 ? literal(true, BOOL) : formula('distinct', args);
}

/** `then` if the condition holds, else `otherwise`. */
export function ite(condition: BoolLike, then: BoolLike, otherwise: BoolLike): Bool;
export function ite<A extends NumberLike, B extends NumberLike>(
  condition: BoolLike,
  then: A,
  otherwise: B,
): Promoted<A | B>;
export function ite<E extends Expr>(condition: BoolLike, then: E, otherwise: NoInfer<E>): E;
export function ite(condition: BoolLike, then: unknown, otherwise: unknown): Expr {
  const branches = alike('ite', [then, otherwise], false);
  return apply('ite', [fit('ite', condition, BOOL), ...branches], branches[0].sort);
}

/** No more than `count` of the operands are true. */
export function atMost(operands: readonly BoolLike[], count: number): Bool {
  return cardinality('atMost', operands, count);
}

export function atLeast(operands: readonly BoolLike[], count: number): Bool {
  return cardinality('atLeast', operands, count);
}

export function exactly(operands: readonly BoolLike[], count: number): Bool {
  return cardinality('exactly', operands, count);
}

/** The body holds whatever these constants are. */
export function forall(variables: Expr | readonly Expr[], body: BoolLike): Bool {
  return quantified('forall', variables, body);
}

export function exists(variables: Expr | readonly Expr[], body: BoolLike): Bool {
  return quantified('exists', variables, body);
}

/** The expression with constants replaced, all at once. */
export function substitute<E extends Expr>(
  expr: E,
  replacements: Iterable<readonly [Expr, Operand<Expr> | BoolLike | NumberLike]>,
): E {
  const byName = new Map<string, Expr>();
  for (const [constant, replacement] of replacements) {
    byName.set(declarationOf('substitute', constant).name, fit('substitute', replacement, constant.sort));
  }
  const replace = (node: Expr, args: Expr[]): Expr => {
    const { head, sort } = node;
    const isNamed = head instanceof Declaration && !head.isBound && args.length === 0;
    if (isNamed && byName.has(head.name)) return fit(head.name, byName.get(head.name), sort);
    return args.every((arg, i) => arg === node.args[i]) ? node : apply(head, args, sort);
  };
  if (!(expr instanceof Expr)) throw new SortError(`substitute expects an expression, not ${describe(expr)}`);
  return fold<Expr, Expr>(expr, replace) as E;
}

function cardinality(name: string, operands: readonly BoolLike[], count: number): Bool {
  if (!Array.isArray(operands)) throw new TypeError(`${name} takes a list of formulas, and then a count`);
  if (!Number.isSafeInteger(count)) throw new RangeError(`${name} expects a whole number, not ${describe(count)}`);
  return formula(name, [...formulas(name, operands), literal<Expr>(Rational.from(count), INT)]);
}

/** The binder gets variables of its own, so nothing that is put into the formula later can be captured. */
function quantified(name: string, variables: Expr | readonly Expr[], body: BoolLike): Bool {
  const renaming = new Map<string, [Expr, Expr]>();
  for (const variable of [variables].flat()) {
    const bound = new Declaration(declarationOf(name, variable).name, [], variable.sort, true);
    renaming.set(bound.name, [variable, apply(bound, [], variable.sort)]);
  }
  const renamed = substitute(formulas(name, [body])[0], renaming.values());
  return renaming.size === 0 ? renamed : formula(name, [...Array.from(renaming.values(), (pair) => pair[1]), renamed]);
}

function declarationOf(user: string, constant: Expr): Declaration {
  if (constant instanceof Expr && constant.head instanceof Declaration && constant.args.length === 0) {
    return constant.head;
  }
  throw new SortError(`${user} expects a constant, such as int('x'), not ${describe(constant)}`);
}
