import { Bool, type Display, Expr, type Operand, type SortOf, Tightness } from '@dpllt/api';
import { apply, defineSort, describe, fit, fromSort, infix, prefix } from '@dpllt/api';
import { Rational, type Sort, SortError } from '@dpllt/core';
import { Int } from '@dpllt/theory-arith/api';
import { powerOfTwo, signed, wrap } from './language/bits.js';
import { operatorFor } from './language/operators.js';
import type { Name } from './language/semantics.js';
import { BIT_VEC, expectWidth, numberIn } from './language/sort.js';
import { bvPlugin } from './plugin.js';
import type { Minus, Plus, Times } from './widths.js';

/** Whatever may stand where a `BitVec<W>` is due. A number must lie from -2^(W-1) to 2^W - 1. */
export type BitVecLike<W extends number> = Operand<BitVec<W>>;

/**
 * A machine integer of `W` bits. Arithmetic wraps around. It has no sign of its own: the operations for which that
 * matters come in pairs, such as `ult` and `slt`. A model gives its value without a sign.
 */
export class BitVec<W extends number = number> extends Expr<bigint, number | bigint> {
  get width(): W {
    return this.sort.core.indices[0] as W;
  }

  add(other: BitVecLike<W>): BitVec<W> {
    return binary('bvadd', 'add', this, other);
  }

  sub(other: BitVecLike<W>): BitVec<W> {
    return binary('bvsub', 'sub', this, other);
  }

  mul(other: BitVecLike<W>): BitVec<W> {
    return binary('bvmul', 'mul', this, other);
  }

  neg(): BitVec<W> {
    return operation('bvneg', [this]);
  }

  /** Division by zero gives all ones. */
  udiv(divisor: BitVecLike<W>): BitVec<W> {
    return binary('bvudiv', 'udiv', this, divisor);
  }

  /** Rounds towards zero. Division by zero gives -1, or 1 if this is negative. */
  sdiv(divisor: BitVecLike<W>): BitVec<W> {
    return binary('bvsdiv', 'sdiv', this, divisor);
  }

  /** Like `srem` and `smod`, it is the dividend if the divisor is zero. */
  urem(divisor: BitVecLike<W>): BitVec<W> {
    return binary('bvurem', 'urem', this, divisor);
  }

  /** Has the sign of the dividend, like JavaScript's `%`. */
  srem(divisor: BitVecLike<W>): BitVec<W> {
    return binary('bvsrem', 'srem', this, divisor);
  }

  /** Has the sign of the divisor. */
  smod(divisor: BitVecLike<W>): BitVec<W> {
    return binary('bvsmod', 'smod', this, divisor);
  }

  not(): BitVec<W> {
    return operation('bvnot', [this]);
  }

  and(other: BitVecLike<W>): BitVec<W> {
    return binary('bvand', 'and', this, other);
  }

  or(other: BitVecLike<W>): BitVec<W> {
    return binary('bvor', 'or', this, other);
  }

  xor(other: BitVecLike<W>): BitVec<W> {
    return binary('bvxor', 'xor', this, other);
  }

  /** Unlike JavaScript's, a shift does not take its distance modulo the width: too far shifts everything out. */
  shl(distance: BitVecLike<W>): BitVec<W> {
    return binary('bvshl', 'shl', this, distance);
  }

  /** Shifts zeros in, like `>>>`. */
  lshr(distance: BitVecLike<W>): BitVec<W> {
    return binary('bvlshr', 'lshr', this, distance);
  }

  /** Shifts the sign in, like `>>`. */
  ashr(distance: BitVecLike<W>): BitVec<W> {
    return binary('bvashr', 'ashr', this, distance);
  }

  rotateLeft(distance: number): BitVec<W> {
    return operation('rotate_left', [this], distance);
  }

  rotateRight(distance: number): BitVec<W> {
    return operation('rotate_right', [this], distance);
  }

  /** This word followed by `low`, which must be an expression, as a number has no width. */
  concat<L extends number>(low: BitVec<L>): BitVec<Plus<W, L>> {
    if (!(low instanceof BitVec)) throw new SortError(`concat expects a bit-vector, not ${describe(low)}`);
    return operation('concat', [this, low]);
  }

  /** The bits from `high` down to `low`, both included. Bit 0 is the least significant. */
  extract<High extends number, Low extends number>(high: High, low: Low): BitVec<Plus<Minus<High, Low>, 1>> {
    return operation('extract', [this], high, low);
  }

  /** Whether the bit is set. */
  bit(position: number): Bool {
    return this.extract(position, position).eq(1);
  }

  zeroExtend<Extra extends number>(extra: Extra): BitVec<Plus<W, Extra>> {
    return operation('zero_extend', [this], extra);
  }

  signExtend<Extra extends number>(extra: Extra): BitVec<Plus<W, Extra>> {
    return operation('sign_extend', [this], extra);
  }

  repeat<Count extends number>(count: Count): BitVec<Times<W, Count>> {
    return operation('repeat', [this], count);
  }

  /** 1 if any bit is set. */
  redor(): BitVec<1> {
    return operation('bvredor', [this]);
  }

  /** 1 if every bit is set. */
  redand(): BitVec<1> {
    return operation('bvredand', [this]);
  }

  ult(other: BitVecLike<W>): Bool {
    return binary('bvult', 'ult', this, other);
  }

  ule(other: BitVecLike<W>): Bool {
    return binary('bvule', 'ule', this, other);
  }

  ugt(other: BitVecLike<W>): Bool {
    return binary('bvugt', 'ugt', this, other);
  }

  uge(other: BitVecLike<W>): Bool {
    return binary('bvuge', 'uge', this, other);
  }

  slt(other: BitVecLike<W>): Bool {
    return binary('bvslt', 'slt', this, other);
  }

  sle(other: BitVecLike<W>): Bool {
    return binary('bvsle', 'sle', this, other);
  }

  sgt(other: BitVecLike<W>): Bool {
    return binary('bvsgt', 'sgt', this, other);
  }

  sge(other: BitVecLike<W>): Bool {
    return binary('bvsge', 'sge', this, other);
  }

  uaddOverflows(other: BitVecLike<W>): Bool {
    return binary('bvuaddo', 'uaddOverflows', this, other);
  }

  saddOverflows(other: BitVecLike<W>): Bool {
    return binary('bvsaddo', 'saddOverflows', this, other);
  }

  usubOverflows(other: BitVecLike<W>): Bool {
    return binary('bvusubo', 'usubOverflows', this, other);
  }

  ssubOverflows(other: BitVecLike<W>): Bool {
    return binary('bvssubo', 'ssubOverflows', this, other);
  }

  umulOverflows(other: BitVecLike<W>): Bool {
    return binary('bvumulo', 'umulOverflows', this, other);
  }

  smulOverflows(other: BitVecLike<W>): Bool {
    return binary('bvsmulo', 'smulOverflows', this, other);
  }

  sdivOverflows(divisor: BitVecLike<W>): Bool {
    return binary('bvsdivo', 'sdivOverflows', this, divisor);
  }

  negOverflows(): Bool {
    return operation('bvnego', [this]);
  }

  toUnsignedInt(): Int {
    return operation('ubv_to_int', [this]);
  }

  /** In two's complement. */
  toSignedInt(): Int {
    return operation('sbv_to_int', [this]);
  }

  /** As an objective, a word has no sign. Optimise `toSignedInt()` for the other order. */
  toObjective(): Int {
    return this.toUnsignedInt();
  }
}

export function bitVecSort<W extends number>(width: W): SortOf<BitVec<W>> {
  expectWidth(width);
  return fromSort<BitVec<W>>(BIT_VEC.at(width));
}

export function bitVec<W extends number>(name: string, width: W): BitVec<W> {
  return bitVecSort(width).constant(name);
}

/** Throws a `RangeError` unless the value lies from -2^(width-1) to 2^width - 1. */
export function bitVecValue<W extends number>(value: number | bigint, width: W): BitVec<W> {
  return fit('bitVecValue', value, bitVecSort(width));
}

/** The integer modulo 2^width. */
export function intToBitVec<W extends number>(integer: Int, width: W): BitVec<W> {
  if (!(integer instanceof Int)) throw new SortError(`intToBitVec expects an Int expression, not ${describe(integer)}`);
  return operation('int_to_bv', [integer], width);
}

/** A model's value for a word of this width, read in two's complement. */
export function asSigned(value: bigint, width: number): bigint {
  expectWidth(width);
  return signed(fitting(value, width, 'asSigned'), width);
}

function operation<E extends Expr>(name: Name, args: readonly Expr[], ...indices: number[]): E {
  const domain = args.map(({ sort }) => sort.core);
  const range = operatorFor(name, domain, indices).resultSort(domain);
  return apply<E>(indices.length === 0 ? name : { name, indices }, args, range);
}

function binary<E extends Expr>(name: Name, user: string, self: Expr, other: unknown): E {
  return operation(name, [self, fit(user, other, self.sort)]);
}

function fitting(operand: number | bigint, width: number, user: string): bigint {
  if (typeof operand === 'number' && !Number.isSafeInteger(operand)) {
    throw new RangeError(`${user} expects a safe integer or a bigint, not ${operand}`);
  }
  const value = BigInt(operand);
  if (value >= -powerOfTwo(width - 1) && value < powerOfTwo(width)) return wrap(value, width);
  throw new RangeError(`${user}: ${operand} does not fit in ${width} bits`);
}

const { COMPARISON, SUM, PRODUCT } = Tightness;

/** Languages disagree on how tightly these bind, so their operands always get brackets. */
const bitwise = (symbol: string): Display => {
  return (args) => [
    args.flatMap((arg, i) => [i === 0 ? '' : ` ${symbol} `, [arg, Tightness.PREFIX] as const]),
    SUM - 0.5,
  ];
};

const ORDERINGS = { lt: '<', le: '<=', gt: '>', ge: '>=' };

defineSort(BIT_VEC, {
  plugin: bvPlugin,
  expr: BitVec,
  fromPlain(operand, sort: Sort, user) {
    const isNumber = typeof operand === 'number' || typeof operand === 'bigint';
    return isNumber ? Rational.from(fitting(operand, sort.indices[0], user)) : undefined;
  },
  toPlain: numberIn,
  show: (value) => `${numberIn(value)}`,
  display: {
    bvadd: infix('+', SUM),
    bvsub: infix('-', SUM),
    bvmul: infix('*', PRODUCT),
    bvneg: prefix('-'),
    bvnot: prefix('~'),
    bvand: bitwise('&'),
    bvor: bitwise('|'),
    bvxor: bitwise('^'),
    bvshl: bitwise('<<'),
    bvlshr: bitwise('>>>'),
    bvashr: bitwise('>>'),
    ...Object.fromEntries(
      Object.entries(ORDERINGS).flatMap(([name, symbol]) =>
        ['u', 's'].map((sign) => [`bv${sign}${name}`, infix(`${symbol}${sign}`, COMPARISON)]),
      ),
    ),
  },
});
