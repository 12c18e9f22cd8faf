import { type Numeric, Operator, Rational, Sort, SortError } from '@dpllt/core';
import { Bool, type BoolLike, type Comparable, type Display, Expr, type Many, type Operand } from '@dpllt/api';
import { type Piece, type SortDefinition, Tightness, apply, constant, defineSort, describe, fit } from '@dpllt/api';
import { distinct as distinctExprs, infix, ite as iteOfExprs, layOut, prefix } from '@dpllt/api';
import { Algebraic } from './algebraic.js';
import { Irrational, type RealValue } from './language/irrational.js';
import { INT, REAL } from './language/operators.js';

export { Algebraic };

/** The sort of `x.exact()`. It has the values of Real, but a model hands them out in another way. */
const EXACT = new Sort('Exact', REAL.domain);
const TO_EXACT = new Operator('exact', { domain: [REAL], range: EXACT, evaluate: ([value]) => value });

/** Whatever may stand where a number is due. 0.1 means 1/10, and '1/3' a third. */
export type NumberLike = Int | Real | Numeric;
/** The sort of arithmetic on these operands: Real if any is a Real or a `Rational`, and otherwise Int. */
export type Promoted<Operands> = [Operands] extends [Int | number | bigint | string] ? Int : Real;

/** What Int and Real have in common. */
export class Arithmetic<V, Like = unknown> extends Expr<V, Like, NumberLike> {
  add<S extends Int | Real, T extends NumberLike[]>(this: S, ...others: T): Promoted<S | T[number]> {
    return arithmetic('+', 'add', [this, ...others]);
  }

  sub<S extends Int | Real, T extends [NumberLike, ...NumberLike[]]>(this: S, ...others: T): Promoted<S | T[number]> {
    return arithmetic('-', 'sub', [this, others[0], ...others.slice(1)]);
  }

  mul<S extends Int | Real, T extends NumberLike>(this: S, factor: T): Promoted<S | T> {
    return arithmetic('*', 'mul', [this, factor]);
  }

  /** The exponent is a whole number, and not negative. Anything to the power 0 is 1. */
  pow(exponent: number | bigint): this {
    const isNatural = (typeof exponent === 'bigint' || Number.isSafeInteger(exponent)) && exponent >= 0;
    if (!isNatural) throw new RangeError(`pow expects a whole number that is not negative, not ${describe(exponent)}`);
    if (exponent < 1) return fit('pow', 1, this.coreSort);
    return apply('^', [this, fit('pow', exponent, this.coreSort)], this.coreSort);
  }

  /** Between integers it is Euclidean division, whose remainder is never negative. */
  div<S extends Int | Real, T extends NumberLike>(this: S, divisor: T): Promoted<S | T> {
    const args = numbers('div', [this, divisor], false);
    return arithmetic(args[0] instanceof Int ? 'div' : '/', 'div', args);
  }

  neg(): this {
    return apply('-', [this], this.coreSort);
  }

  abs(): this {
    return apply('abs', [this], this.coreSort);
  }

  lt(other: NumberLike): Bool {
    return apply('<', numbers('lt', [this, other], true), Bool);
  }

  le(other: NumberLike): Bool {
    return apply('<=', numbers('le', [this, other], true), Bool);
  }

  gt(other: NumberLike): Bool {
    return apply('>', numbers('gt', [this, other], true), Bool);
  }

  ge(other: NumberLike): Bool {
    return apply('>=', numbers('ge', [this, other], true), Bool);
  }

  /** low <= this <= high. */
  between(low: NumberLike, high: NumberLike): Bool {
    return apply('<=', numbers('between', [low, this, high], true), Bool);
  }
}

/** An integer of any size. The class itself is the `SortOf` its instances. */
export class Int extends Arithmetic<bigint, Numeric> {
  static readonly core: Sort = INT;

  static constant(name: string): Int {
    return constant(name, INT);
  }

  static value(value: Numeric): Int {
    return fit('value', value, INT);
  }

  /** The remainder of `div`, which is never negative. */
  mod(divisor: Int | Numeric): Int {
    return apply('mod', [this, fit('mod', divisor, INT)], INT);
  }

  toReal(): Real {
    return apply('to_real', [this], REAL);
  }
}

/** A real number. The class itself is the `SortOf` its instances. */
export class Real extends Arithmetic<Rational, Int | Numeric> {
  static readonly core: Sort = REAL;

  static constant(name: string): Real {
    return constant(name, REAL);
  }

  static value(value: Numeric | Algebraic): Real {
    return fit('value', value, REAL);
  }

  /** For `model.get`, which then gives the value even if it is irrational, as that of a non-linear problem may be. */
  exact(): Expr<Algebraic> {
    return apply(TO_EXACT, [this], EXACT);
  }

  floor(): Int {
    return apply('to_int', [this], INT);
  }

  isInteger(): Bool {
    return apply('is_int', [this], Bool);
  }
}

export function int(name: string): Int {
  return Int.constant(name);
}

export function real(name: string): Real {
  return Real.constant(name);
}

/** 0 if there are no operands. */
export function sum<T extends Many<NumberLike>>(...operands: T): Promoted<FlatArray<T, 1>> {
  const summands = (operands as Many<NumberLike>).flat();
  return arithmetic('+', 'sum', summands.length === 0 ? [0] : summands);
}

/** No two of the operands are equal. */
export function distinct(...operands: Many<NumberLike>): Bool;
export function distinct(...operands: Many<BoolLike>): Bool;
export function distinct<E extends Expr>(...operands: [E | readonly E[], ...Many<NoInfer<Comparable<E>>>]): Bool;
export function distinct(...operands: unknown[]): Bool {
  return distinctExprs(numbersByDefault('distinct', operands.flat(), true));
}

/** `then` if the condition holds, else `otherwise`. */
export function ite(condition: BoolLike, then: BoolLike, otherwise: BoolLike): Bool;
export function ite<A extends NumberLike, B extends NumberLike>(
  condition: BoolLike,
  then: A,
  otherwise: B,
): Promoted<A | B>;
export function ite<E extends Expr>(condition: BoolLike, then: E, otherwise: NoInfer<Operand<E>>): E;
export function ite<E extends Expr>(condition: BoolLike, then: NoInfer<Operand<E>>, otherwise: E): E;
export function ite(condition: BoolLike, ...branches: unknown[]): Expr {
  const [then, otherwise] = numbersByDefault('ite', [branches[0], branches[1]], false);
  return iteOfExprs(condition, then, otherwise);
}

/** Where no expression tells the sort, plain values other than true and false are numbers. */
function numbersByDefault(user: string, operands: unknown[], inComparison: boolean): Expr[] {
  const isTold = typeof operands[0] === 'boolean' || operands.some((operand) => operand instanceof Expr);
  return isTold ? (operands as Expr[]) : numbers(user, operands, inComparison);
}

function arithmetic<E>(symbol: string, user: string, operands: readonly unknown[]): E {
  const args = numbers(user, operands, false);
  return apply(symbol, args, args[0].coreSort) as E;
}

/** A plain fraction turns integers into reals only `inComparison`: elsewhere the compiler has promised an Int. */
function numbers(user: string, operands: readonly unknown[], inComparison: boolean): Expr[] {
  let sort = INT;
  for (const operand of operands) {
    if (operand instanceof Int) continue;
    if (operand instanceof Real) sort = REAL;
    else if (!isPlainNumber(operand)) throw new SortError(`${user} expects Int or Real, not ${describe(operand)}`);
    else if (inComparison ? !Rational.from(operand).isInteger() : operand instanceof Rational) sort = REAL;
  }
  return operands.map((operand) => fit(user, operand, sort));
}

function isPlainNumber(operand: unknown): operand is Numeric {
  const type = typeof operand;
  return type === 'number' || type === 'bigint' || type === 'string' || operand instanceof Rational;
}

const { COMPARISON, SUM, PRODUCT, PREFIX, ATOM } = Tightness;

const displaySum: Display = ([first, ...others]) => {
  const following = others.flatMap((arg): Piece[] => {
    const { coreValue: value } = arg;
    return value instanceof Rational && value.sign() < 0 ? [` - ${value.neg()}`] : [' + ', [arg, PRODUCT]];
  });
  return [[[first, SUM], ...following], SUM];
};

const NUMBERS: SortDefinition = {
  unify: numbers,
  fromPlain(operand, sort, user) {
    if (operand instanceof Algebraic && sort === REAL) return operand.value;
    if (!isPlainNumber(operand)) return undefined;
    const number = Rational.from(operand);
    if (sort === REAL || number.isInteger()) return number;
    throw new SortError(`${user} expects an Int, not ${number}: for fractions, use toReal() or Real.value()`);
  },
  show(number: RealValue) {
    if (number instanceof Irrational) return number.text;
    return [[`${number}`], !number.isInteger() ? PRODUCT : number.sign() < 0 ? PREFIX : ATOM];
  },
  display: {
    ...Object.fromEntries(['<', '<=', '>', '>='].map((name) => [name, infix(name, COMPARISON)])),
    ...Object.fromEntries(['*', '/', 'div', 'mod'].map((name) => [name, infix(name, PRODUCT)])),
    '^': ([base, exponent]) => [[[base, ATOM], `^${exponent}`], PREFIX],
    '+': displaySum,
    '-': (args, expr) => (args.length === 1 ? prefix('-') : infix('-', SUM))(args, expr),
    to_real: ([operand]) => layOut(operand),
  },
  negations: { '<=': '>' },
};

defineSort(INT, { ...NUMBERS, expr: Int, toPlain: (number: Rational) => number.numerator });
defineSort(REAL, {
  ...NUMBERS,
  expr: Real,
  coerce: (expr) => (expr instanceof Int ? expr.toReal() : undefined),
  toPlain(number: RealValue) {
    if (number instanceof Rational) return number;
    const rough = new Algebraic(number).toNumber();
    throw new RangeError(`a value near ${rough} is irrational, so no Rational holds it: use model.get(x.exact())`);
  },
});
defineSort(EXACT, { toPlain: (number: RealValue) => new Algebraic(number) });
