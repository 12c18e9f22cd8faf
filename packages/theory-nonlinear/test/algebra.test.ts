import { Random, Rational } from '@dpllt/core';
import { addReals, compareReals, mulReals } from '@dpllt/theory-arith';
import { describe, expect, test } from 'vitest';
import { signAt } from '../src/algebra/evaluate.js';
import { rootsAbove, simplestBetween } from '../src/algebra/fibre.js';
import { Exhausted, Meter } from '../src/algebra/meter.js';
import { add, keyOf, nest, powerOf, scaled } from '../src/algebra/poly.js';
import { Ring } from '../src/algebra/ring.js';
import { realRoots } from '../src/algebra/root.js';

const ring = new Ring(new Meter(Infinity));
const random = new Random(1);
const [x, y, z] = [0, 1, 2].map((variable) => powerOf(variable));

/** From the constant coefficient up. */
const inX = (...coefficients) => nest(0, coefficients.map(BigInt));
const product = (...factors) => factors.reduce((a, b) => ring.mul(a, b));
const minus = (a, b) => add(a, scaled(b, -1n));
const sqrt = (n) => realRoots(inX(-n, 0, 1), ring)[1];
const repeat = (count, make) => Array.from({ length: count }, make);
const anyPoly = (level) =>
  level < 0 ? BigInt(random.below(9) - 4) : nest(level, [...repeat(1 + random.below(2), () => anyPoly(level - 1)), 1n]);

describe('factoring', () => {
  /** Irreducible by Eisenstein's criterion at 2. */
  const irreducible = () =>
    inX(4 * random.below(1000) + 2, ...repeat(random.below(6), () => 2 * random.below(2 ** 30) - 2 ** 30), 1);

  test('finds the factors of random products, repeated ones too', () => {
    for (let run = 0; run < 60; run++) {
      const factors = repeat(1 + random.below(4), irreducible);
      const found = ring.factors(product(-6n, factors[0], ...factors));
      expect(new Set(found.map(keyOf))).toEqual(new Set(factors.map(keyOf)));
    }
  });

  test.each([
    ['one that splits modulo every prime', [inX(576, 0, -960, 0, 352, 0, -40, 0, 1)]],
    ['leading coefficients', [inX(-1, 6), inX(5, 0, 15015 * 4 + 1), inX(1, 1, 0, 7)]],
    ['cyclotomic ones', [inX(-1, 1), inX(1, 1), inX(1, 0, 1), inX(1, 1, 1), inX(1, -1, 1), inX(1, 0, -1, 0, 1)]],
  ])('copes with %s', (_, factors) => {
    const found = ring.factors(product(...factors));
    expect(found.map(keyOf).sort()).toEqual(factors.map(keyOf).sort());
  });
});

test('a resultant is the product of one polynomial over the roots of the other', () => {
  for (let run = 0; run < 60; run++) {
    const roots = repeat(1 + random.below(3), () => anyPoly(0));
    const other = anyPoly(1);
    const at = (root) => other.coefficients.reduceRight((sum, each) => add(ring.mul(sum, root), each));
    const expected = product(...roots.map(at));
    const resultant = ring.resultant(product(...roots.map((root) => minus(y, root))), other);
    expect([keyOf(expected), keyOf(scaled(expected, -1n))]).toContain(keyOf(resultant));
  }
});

test('a greatest common divisor has the common factor, and divides both', () => {
  for (let run = 0; run < 40; run++) {
    const common = product(anyPoly(2), anyPoly(0));
    const both = repeat(2, () => product(common, anyPoly(2)));
    const divisor = ring.gcd(...both);
    for (const [a, b] of [...both.map((each) => [each, divisor]), [divisor, common]]) {
      expect(keyOf(ring.mul(ring.divide(a, b), b))).toBe(keyOf(a));
    }
  }
});

describe('algebraic numbers', () => {
  test('are written as Z3 writes them, with their minimal polynomials', () => {
    expect(addReals(sqrt(2), sqrt(3)).text).toBe('(root-obj (+ (^ x 4) (* (- 10) (^ x 2)) 1) 4)');
    expect(mulReals(sqrt(2), sqrt(3)).text).toBe(sqrt(6).text);
  });

  test('become fractions again when they are', () => {
    const difference = addReals(sqrt(3), mulReals(sqrt(2), Rational.MINUS_ONE));
    expect(mulReals(addReals(sqrt(2), sqrt(3)), difference)).toEqual(Rational.ONE);
    expect(mulReals(mulReals(sqrt(2), sqrt(3)), sqrt(6).inverse())).toEqual(Rational.ONE);
  });

  test('obey the laws of a field, and agree with doubles', () => {
    const numbers = repeat(12, () => realRoots(inX(...repeat(3, () => random.below(11) - 5), 2), ring)).flat();
    const rough = (value) => (value instanceof Rational ? value.toNumber() : Number(value.floorAt(40)) / 2 ** 40);
    for (let run = 0; run < 40; run++) {
      const [a, b, c] = repeat(3, () => numbers[random.below(numbers.length)]);
      const left = mulReals(a, addReals(b, c));
      expect(compareReals(left, addReals(mulReals(a, b), mulReals(c, a)))).toBe(0);
      expect(rough(left)).toBeCloseTo(rough(a) * (rough(b) + rough(c)), 6);
      if (!a.isZero()) expect(mulReals(a, a.inverse())).toEqual(Rational.ONE);
    }
  });

  test('are told apart however close they are', () => {
    const [low, high] = realRoots(
      add(powerOf(0, 12), scaled(product(inX(-1, 10n ** 9n), inX(-1, 10n ** 9n)), -2n)),
      ring,
    ).slice(1);
    expect(compareReals(low, high)).toBe(-1);
    expect(low.floorAt(150)).toBe(high.floorAt(150));
    const between = simplestBetween(low, high);
    expect([low.compare(between), high.compare(between)]).toEqual([-1, 1]);
    expect(signAt(minus(x, y), [low, high], ring)).toBe(-1);
  });
});

describe('the roots above a point', () => {
  const texts = (p, point) => rootsAbove(p, point, ring).map(String);
  const [two, minusTwo] = realRoots(inX(-2, 0, 1), ring).toReversed();

  test('leave out those above its conjugates', () => {
    expect(texts(minus(product(y, y), x), [two])).toEqual(realRoots(inX(-2, 0, 0, 0, 1), ring).map(String));
    expect(texts(minus(product(y, y), x), [minusTwo])).toEqual([]);
  });

  test('include a double one', () => {
    expect(texts(product(minus(y, x), minus(y, x)), [two])).toEqual([two.text]);
  });

  test('are found if the polynomial vanishes above a conjugate', () => {
    expect(texts(product(add(x, y), minus(z, 3n)), [two, sqrt(2)])).toEqual(['3']);
  });

  test('are those of a derivative if it vanishes above the point itself', () => {
    const p = add(product(x, minus(z, 5n)), product(y, minus(z, 7n)));
    expect(texts(p, [Rational.ZERO, Rational.ZERO])).toEqual(['7']);
  });
});

test('long work stops when the meter runs out', () => {
  const [a, b] = repeat(2, () => product(...repeat(4, () => anyPoly(3))));
  expect(() => new Ring(new Meter(1000)).resultant(a, b)).toThrow(Exhausted);
});
