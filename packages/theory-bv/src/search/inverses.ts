import type { Random } from '@dpllt/core';
import { bitLength, inverse, ones, powerOfTwo, signed, trailingZeros, wrap } from '../language/bits.js';
import type { WordOperator } from '../language/operators.js';
import type { Name } from '../language/semantics.js';

type Chance = Pick<Random, 'below'>;

/** An operation should give `target` by a change to one argument. A truth value is 0 or 1. */
interface Wish {
  readonly target: bigint;
  readonly isFirst: boolean;
  /** The argument's width and value, and the other argument's. */
  readonly width: number;
  readonly current: bigint;
  readonly otherWidth: number;
  readonly other: bigint;
  readonly indices: readonly number[];
  readonly random: Chance;
}

function randomBits(count: number, random: Chance): bigint {
  let digits = '0x0';
  for (let done = 0; done < count; done += 24)
    digits += random
      .below(1 << 24)
      .toString(16)
      .padStart(6, '0');
  return BigInt.asUintN(count, BigInt(digits));
}

/** Programs go wrong at the ends of ranges, so those and their surroundings are as likely as all the rest. */
export function between(low: bigint, high: bigint, random: Chance): bigint {
  if (low >= high) return low;
  const length = bitLength(high - low);
  const distance = randomBits([0, random.below(length), length][random.below(3)], random) % (high - low + 1n);
  return random.below(2) === 0 ? low + distance : high - distance;
}

/** For a comparison that is `first < second`, with the sides swapped or the result negated. */
function ordered(isSigned: boolean, isSwapped: boolean, isNegated: boolean): (wish: Wish) => bigint {
  return ({ target, isFirst, other, width, random }) => {
    const least = isSigned ? -powerOfTwo(width - 1) : 0n;
    const bound = isSigned ? signed(other, width) : other;
    const gap = isNegated ? 1n - target : target;
    const mustBeLess = (isFirst !== isSwapped) === (gap === 1n);
    return mustBeLess ? between(least, bound - gap, random) : between(bound + gap, least + ones(width), random);
  };
}

function shiftedRight({ target, isFirst, current, other, width }: Wish, lengthOf = bitLength): bigint {
  if (!isFirst) return BigInt(lengthOf(other) - lengthOf(target));
  return other < width ? (target << other) | (current & ones(Number(other))) : target;
}

/**
 * A value for the argument that grants the wish, if any does. It need not be wrapped, and it is checked afterwards, so no
 * entry has to tell the cases apart in which there is none. Bits that do not matter keep their values.
 */
export const INVERSES: Partial<Record<Name | '=', (wish: Wish) => bigint>> = {
  '=': ({ target, other, width, random }) => (target === 1n ? other : other + between(1n, ones(width), random)),
  bvult: ordered(false, false, false),
  bvugt: ordered(false, true, false),
  bvuge: ordered(false, false, true),
  bvule: ordered(false, true, true),
  bvslt: ordered(true, false, false),
  bvsgt: ordered(true, true, false),
  bvsge: ordered(true, false, true),
  bvsle: ordered(true, true, true),

  bvnot: ({ target }) => ~target,
  bvand: ({ target, current, other }) => target | (current & ~other),
  bvor: ({ target, current, other }) => target & (current | ~other),
  bvxor: ({ target, other }) => target ^ other,

  bvneg: ({ target }) => -target,
  bvadd: ({ target, other }) => target - other,
  bvsub: ({ target, isFirst, other }) => (isFirst ? other + target : other - target),
  bvmul({ target, other, width, current }) {
    if (other === 0n) return current;
    const zeros = trailingZeros(other);
    const low = ones(width - zeros);
    return (((target >> BigInt(zeros)) * inverse(other >> BigInt(zeros), width)) & low) | (current & ~low);
  },
  bvudiv({ target, isFirst, other, width, random }) {
    if (isFirst) return target * other + between(0n, other - 1n, random);
    if (target === ones(width)) return 0n;
    return between(other / (target + 1n) + 1n, target === 0n ? ones(width) : other / target, random);
  },
  bvurem({ target, isFirst, other, width, random }) {
    if (isFirst) return other === 0n ? target : target + other * between(0n, (ones(width) - target) / other, random);
    return other === target ? between(other + 1n, powerOfTwo(width), random) : other - target;
  },

  bvshl({ target, isFirst, current, other, width }) {
    if (!isFirst) return BigInt((target === 0n ? width : trailingZeros(target)) - trailingZeros(other));
    return other < width ? (target >> other) | (current & ~ones(width - Number(other))) : target;
  },
  bvlshr: (wish) => shiftedRight(wish),
  bvashr: (wish) =>
    shiftedRight(wish, (value) => bitLength(value > ones(wish.width - 1) ? ones(wish.width) - value : value)),

  concat: ({ target, isFirst, otherWidth }) => (isFirst ? target >> BigInt(otherWidth) : target),
  extract: ({ target, current, indices: [high, low] }) =>
    (current & ~(ones(high + 1) - ones(low))) | (target << BigInt(low)),
  sign_extend: ({ target }) => target,
  zero_extend: ({ target }) => target,
};

/** For when no value of the argument grants the wish: one with which the other argument can. */
function enabling(name: Name | '=', wish: Wish): bigint {
  const { target, isFirst, current, width, random } = wish;
  if (name === 'bvand') return current | target;
  if (name === 'bvor') return current & target;
  if (name === 'concat' || name === 'sign_extend' || name === 'zero_extend') return INVERSES[name]!(wish);
  if (random.below(2) === 0 || /^bv[us][lg][te]$/.test(name)) return between(0n, ones(width), random);
  if (name === 'bvmul') return between(0n, ones(width), random) | 1n;
  return isFirst ? target : name === 'bvudiv' ? 1n : 0n;
}

export interface Operand {
  readonly value: bigint;
  readonly width: number;
}

/** A symbol on words, or their equality. */
export type Operation = Pick<WordOperator, 'compute' | 'indices'> & { readonly name: Name | '=' };

/** One of the `movable` arguments, the first that can, and a value for it that brings the operation to the target, or nearer. */
export function steer<T extends Operand>(
  { name, compute, indices }: Operation,
  args: readonly T[],
  movable: readonly T[],
  target: bigint,
  random: Chance,
): [T, bigint] {
  const wishFor = (arg: T): Wish => {
    const isFirst = arg === args[0];
    const { value: other, width: otherWidth } = args[isFirst ? args.length - 1 : 0];
    return { target, isFirst, width: arg.width, current: arg.value, otherWidth, other, indices, random };
  };
  for (const arg of name in INVERSES ? movable : []) {
    const value = wrap(INVERSES[name]!(wishFor(arg)), arg.width);
    const [a, b = 0n] = args.map((each) => (each === arg ? value : each.value));
    if (BigInt(compute(a, b)) === target) return [arg, value];
  }
  return [movable[0], wrap(enabling(name, wishFor(movable[0])), movable[0].width)];
}
