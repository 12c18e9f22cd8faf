import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rational, addInt, ceilDiv, floorDiv, fromBigInt, gcd, modInt, mulInt, subInt } from '@dpllt/core';

const near = (centre) => fc.bigInt(-3n, 3n).chain((offset) => fc.constantFrom(centre + offset, offset - centre));
const integer = fc.oneof(near(0n), near(2n ** 31n), near(2n ** 53n), fc.bigInt(-(2n ** 60n), 2n ** 60n), fc.bigInt());
const nonZero = integer.filter((value) => value !== 0n);
const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 2000 });
const abs = (value) => (value < 0n ? -value : value);
const euclid = (a, b) => (b === 0n ? abs(a) : euclid(b, a % b));

describe('integers', () => {
  it('agree with bigint, in their one representation', () => {
    holds(integer, integer, (a, b) => {
      const [x, y] = [fromBigInt(a), fromBigInt(b)];
      expect(addInt(x, y)).toBe(fromBigInt(a + b));
      expect(subInt(x, y)).toBe(fromBigInt(a - b));
      expect(mulInt(x, y)).toBe(fromBigInt(a * b));
    });
  });

  it('divide with the right rounding', () => {
    holds(integer, nonZero, (a, b) => {
      const [x, y] = [fromBigInt(a), fromBigInt(b)];
      const floor = a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
      expect(floorDiv(x, y)).toBe(fromBigInt(floor));
      expect(ceilDiv(x, y)).toBe(fromBigInt(a % b === 0n ? floor : floor + 1n));
      expect(modInt(x, y)).toBe(fromBigInt(((a % b) + abs(b)) % abs(b)));
    });
  });

  it("have Euclid's gcd, beyond the range of doubles too", () => {
    const factor = fc.oneof(integer, fc.bigInt(0n, 2n ** 1200n));
    holds(factor, integer, integer, (shared, a, b) => {
      expect(gcd(fromBigInt(shared * a), fromBigInt(shared * b))).toBe(fromBigInt(abs(shared) * euclid(a, b)));
    });
  });
});

describe('Rational', () => {
  const fraction = (num, den) => Rational.of(fromBigInt(num), fromBigInt(den));

  it('computes in lowest terms', () => {
    holds(integer, nonZero, nonZero, nonZero, (a, b, c, d) => {
      const [x, y] = [fraction(a, b), fraction(c, d)];
      expect(euclid(x.numerator, x.denominator)).toBe(1n);
      expect(x.add(y)).toEqual(fraction(a * d + c * b, b * d));
      expect(x.sub(y)).toEqual(fraction(a * d - c * b, b * d));
      expect(x.mul(y)).toEqual(fraction(a * c, b * d));
      expect(x.div(y)).toEqual(fraction(a * d, b * c));
      expect(x.compare(y)).toBe(x.sub(y).sign());
    });
  });

  it.each([
    [0.1, '1/10'],
    [-0, '0'],
    [1e-7, '1/10000000'],
    ['-2/6', '-1/3'],
    ['2.5e3', '2500'],
    [2n ** 64n, '18446744073709551616'],
  ])('reads %s as %s', (input, text) => expect(String(Rational.from(input))).toBe(text));

  it.each([NaN, Infinity, 2 ** 53, '1/0', '', 'one', '1/2/3'])('refuses %s', (input) => {
    expect(() => Rational.from(input)).toThrow(RangeError);
  });

  it('approximates fractions whose parts overflow a double', () => {
    expect(fraction(3n * 10n ** 400n + 1n, 2n * 10n ** 400n).toNumber()).toBeCloseTo(1.5);
  });
});
