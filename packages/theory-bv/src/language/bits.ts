/** Arithmetic on whole numbers modulo a power of two. */

export function powerOfTwo(exponent: number): bigint {
  return 1n << BigInt(exponent);
}

export function ones(width: number): bigint {
  return powerOfTwo(width) - 1n;
}

export function wrap(value: bigint, width: number): bigint {
  return BigInt.asUintN(width, value);
}

/** The bits read in two's complement. */
export function signed(value: bigint, width: number): bigint {
  return BigInt.asIntN(width, value);
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

/** -1 for zero. */
export function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}

/** The k for which the value is 2^k, if there is one. */
export function exponentOf(value: bigint | undefined): number | undefined {
  return value && (value & (value - 1n)) === 0n ? trailingZeros(value) : undefined;
}

/** The inverse of an odd number. Each step of Newton's iteration doubles the bits that are right. */
export function inverse(odd: bigint, width: number): bigint {
  let result = 1n;
  for (let right = 1; right < width; right *= 2) result = wrap(result * (2n - odd * result), 2 * right);
  return wrap(result, width);
}
