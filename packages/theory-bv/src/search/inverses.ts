import type { Random } from '@dpllt/core';
import { bitLength, inverse, ones, powerOfTwo, signed, trailingZeros } from '../language/bits.js';
import type { Name } from '../language/semantics.js';

/** An operation should give `target` by a change to one argument. A truth value is 0 or 1. */
export interface Wish {
  readonly target: bigint;
  readonly isFirst: boolean;
  /** The argument's width and value, and the other argument's. */
  readonly width: number;
  readonly current: bigint;
  readonly otherWidth: number;
  readonly other: bigint;
  readonly indices: readonly number[];
  readonly random: Random;
}

export function randomBits(count: number, random: Random): bigint {
  let digits = '0x0';
  for (let done = 0; done < count; done += 24)
    digits += random
      .below(1 << 24)
      .toString(16)
      .padStart(6, '0');
  return BigInt.asUintN(count, BigInt(digits));
}

/** Programs go wrong at the ends of ranges, so those and their surroundings are as likely as all the rest. */
export function between(low: bigint, high: bigint, random: Random): bigint {
  if (low >= high) return low;
  const length = bitLength(high - low);
  const distance = randomBits([0, random.below(length), length][random.below(3)], random) % (high - low + 1n);
  return random.below(2) === 0 ? low + distance : high - distance;
}

function ordered({ target, isFirst, random }: Wish, other: bigint, least: bigint, greatest: bigint): bigint {
  const mustBeLess = isFirst === (target === 1n);
  return mustBeLess ? between(least, other - target, random) : between(other + target, greatest, random);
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
  bvult: (wish) => ordered(wish, wish.other, 0n, ones(wish.width)),
  bvslt: (wish) => ordered(wish, signed(wish.other, wish.width), -powerOfTwo(wish.width - 1), ones(wish.width - 1)),

  bvnot: ({ target }) => ~target,
  bvand: ({ target, current, other }) => target | (current & ~other),
  bvor: ({ target, current, other }) => target & (current | ~other),
  bvxor: ({ target, other }) => target ^ other,

  bvneg: ({ target }) => -target,
  bvadd: ({ target, other }) => target - other,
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
};

/** For when no value of the argument grants the wish: one with which the other argument can. */
export function enabling(name: Name | '=', wish: Wish): bigint {
  const { target, isFirst, current, width, random } = wish;
  if (name === 'bvand') return current | target;
  if (name === 'bvor') return current & target;
  if (name === 'concat' || name === 'sign_extend') return INVERSES[name]!(wish);
  if (random.below(2) === 0 || name === 'bvult' || name === 'bvslt') return between(0n, ones(width), random);
  if (name === 'bvmul') return between(0n, ones(width), random) | 1n;
  return isFirst ? target : name === 'bvudiv' ? 1n : 0n;
}
