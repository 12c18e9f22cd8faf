/**
 * An exact integer: a `number` whenever it is a safe integer (never -0), a `bigint` otherwise. Each integer has one
 * representation, so `===` and the comparison operators work across both.
 */
export type Integer = number | bigint;

const MAX = Number.MAX_SAFE_INTEGER;
const BIG_MAX = BigInt(MAX);
const BIG_MIN = -BIG_MAX;

export function fromBigInt(value: bigint): Integer {
  return value <= BIG_MAX && value >= BIG_MIN ? Number(value) : value;
}

// A double result inside the safe range is exact: rounding is monotonic, and 2^53 is itself a double.

export function addInt(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= MAX && sum >= -MAX) return sum;
  }
  return fromBigInt(BigInt(a) + BigInt(b));
}

export function subInt(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= MAX && difference >= -MAX) return difference;
  }
  return fromBigInt(BigInt(a) - BigInt(b));
}

export function mulInt(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    if (product <= MAX && product >= -MAX) return product === 0 ? 0 : product;
  }
  return fromBigInt(BigInt(a) * BigInt(b));
}

export function negInt(a: Integer): Integer {
  return typeof a === 'number' ? 0 - a : -a;
}

export function absInt(a: Integer): Integer {
  return a < 0 ? negInt(a) : a;
}

/** a / b, where b divides a. */
export function divExact(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') return a === 0 ? 0 : a / b;
  return fromBigInt(BigInt(a) / BigInt(b));
}

/** The remainder of a / b that lies in [0, |b|). */
export function modInt(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') {
    const rest = a % b;
    return rest < 0 ? rest + Math.abs(b) : rest === 0 ? 0 : rest;
  }
  const rest = BigInt(a) % BigInt(b);
  return fromBigInt(rest < 0n ? rest + BigInt(absInt(b)) : rest);
}

export function floorDiv(a: Integer, b: Integer): Integer {
  if (b < 0) return floorDiv(negInt(a), negInt(b));
  return divExact(subInt(a, modInt(a, b)), b);
}

export function ceilDiv(a: Integer, b: Integer): Integer {
  return negInt(floorDiv(negInt(a), b));
}

/** The gcd of two non-negative safe integers. */
export function gcdSmall(a: number, b: number): number {
  while (b > 0x7fffffff || (a > 0x7fffffff && b !== 0)) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  if (b === 0) return a;
  // The remainder of 32-bit integers is several times faster than that of doubles.
  let x = a | 0;
  let y = b | 0;
  while (y !== 0) {
    const rest = (x % y) | 0;
    x = y;
    y = rest;
  }
  return x;
}

/** The non-negative greatest common divisor; gcd(0, 0) is 0. */
export function gcd(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') return gcdSmall(Math.abs(a), Math.abs(b));
  let x = BigInt(absInt(a));
  let y = BigInt(absInt(b));
  if (x < y) [x, y] = [y, x];
  while (y > BIG_MAX) [x, y] = lehmerStep(x, y);
  return y === 0n ? fromBigInt(x) : gcdSmall(Number(y), Number(x % y));
}

/**
 * Many steps of Euclid's algorithm at once, for x >= y: the quotients are found on the leading 50 bits, and applied
 * to the whole numbers as one matrix (Lehmer; Knuth, TAOCP 4.5.2, algorithm L).
 */
function lehmerStep(x: bigint, y: bigint): [bigint, bigint] {
  const estimate = Number(x);
  const bits = estimate === Infinity ? 4 * x.toString(16).length : Math.ceil(Math.log2(estimate));
  const shift = BigInt(bits - 50);
  let high = Number(x >> shift);
  let low = Number(y >> shift);
  let [a, b, c, d] = [1, 0, 0, 1];
  while (low + c !== 0 && low + d !== 0) {
    const quotient = Math.floor((high + a) / (low + c));
    if (quotient !== Math.floor((high + b) / (low + d))) break;
    const nextC = a - quotient * c;
    const nextD = b - quotient * d;
    const nextLow = high - quotient * low;
    a = c;
    b = d;
    high = low;
    c = nextC;
    d = nextD;
    low = nextLow;
  }
  return b === 0 ? [y, x % y] : [BigInt(a) * x + BigInt(b) * y, BigInt(c) * x + BigInt(d) * y];
}

export function lcm(a: Integer, b: Integer): Integer {
  return a === 0 || b === 0 ? 0 : absInt(mulInt(divExact(a, gcd(a, b)), b));
}
