import { Budget, Interrupt, Rational } from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DeltaRational, Simplex, maximize, sideOf } from '../src/index.js';
import { Patience } from '../src/solver/simplex/patience.js';
import { type Inequality, added, dot, holds, isContradiction, isSatisfiable, scaled } from './fourier-motzkin.js';

const small = fc.integer({ min: -4, max: 4 }).map(BigInt);
const around = (power: bigint) =>
  fc.oneof(
    small,
    fc.tuple(small, fc.constantFrom(1n, -1n)).map(([offset, sign]) => sign * 2n ** power + offset),
  );
const whole = (integers: fc.Arbitrary<bigint>) => integers.map(Rational.from);
const fractions = (integers: fc.Arbitrary<bigint>) =>
  fc.tuple(integers, integers).map(([num, den]) => Rational.from(`${num}/${den || 1n}`));

const NUMBERS = {
  'small integers': whole(small),
  'small fractions': fractions(small),
  'integers around 2^26': whole(around(26n)),
  'integers around 2^31': whole(around(31n)),
  'integers around 2^53': whole(around(53n)),
  'fractions around 2^53': fractions(around(53n)),
  'fractions beyond doubles': fractions(around(1030n)),
};

/** A simplex, and what it has been told in the twin's words. */
class Pair {
  sums: Rational[][] = [];
  asserted: Inequality[] = [];
  marks: [number, number][] = [[0, 0]];

  constructor(
    readonly width: number,
    readonly simplex = new Simplex(),
  ) {
    for (let i = 0; i < width; i++) {
      this.simplex.addVariable();
      this.sums.push(Array.from({ length: width }, (_, j) => Rational.from(i === j ? 1 : 0)));
    }
  }

  addRow(sum: [number, Rational][]) {
    const monomials = sum.map(([pick, factor]) => [pick % this.sums.length, factor] as const);
    this.simplex.addRow(monomials);
    const factors = monomials.map(([, factor]) => factor);
    const parts = (i: number) => monomials.map(([variable]) => this.sums[variable][i]);
    this.sums.push(this.sums[0].map((_, i) => dot(factors, parts(i))));
  }

  assert(variable: number, isUpper: boolean, bound: Rational, isStrict: boolean) {
    const sign = Rational.from(isUpper ? 1 : -1);
    const reason = this.asserted.push(scaled({ coefficients: this.sums[variable], bound, isStrict }, sign)) - 1;
    const value = isStrict ? DeltaRational.strict(bound, isUpper) : new DeltaRational(bound);
    return this.simplex.assertBound(sideOf(variable, isUpper), value, reason);
  }

  backtrack(depth: number) {
    this.marks.length = Math.max(1, this.marks.length - depth);
    const [checkpoint, count] = this.marks.at(-1)!;
    this.simplex.backtrack(checkpoint);
    this.asserted.length = count;
  }

  expectSolution() {
    const delta = this.simplex.safeDelta();
    const values = this.sums.map((_, variable) => this.simplex.value(variable).at(delta));
    expect(this.asserted.every((inequality) => holds(inequality, values))).toBe(true);
    expect(this.sums.every((sum, variable) => dot(sum, values).equals(values[variable]))).toBe(true);
  }

  expectRefutation(core: number[]) {
    const multipliers = this.simplex.farkas();
    expect(multipliers.every((multiplier) => multiplier.sign() > 0)).toBe(true);
    const sum = core.map((reason, i) => scaled(this.asserted[reason], multipliers[i])).reduce(added);
    expect(isContradiction(sum)).toBe(true);
  }
}

function steps(numbers: fc.Arbitrary<Rational>, length: number) {
  const pick = fc.nat(99);
  const step = fc.oneof(
    { weight: 2, arbitrary: fc.record({ row: fc.array(fc.tuple(pick, numbers), { minLength: 2, maxLength: 4 }) }) },
    { weight: 6, arbitrary: fc.record({ bound: fc.tuple(pick, fc.boolean(), numbers, fc.boolean(), fc.boolean()) }) },
    { weight: 1, arbitrary: fc.record({ backtrack: fc.nat(4) }) },
    { weight: 1, arbitrary: fc.record({ objective: pick }) },
    { weight: 1, arbitrary: fc.record({ pivot: pick }) },
  );
  return fc.array(step, { minLength: length, maxLength: length });
}

type Steps = ReturnType<typeof steps> extends fc.Arbitrary<infer T> ? T : never;

function play(pair: Pair, script: Steps, asksTwin: boolean) {
  const { simplex, sums, asserted } = pair;
  const settle = (clash?: number[]) => {
    const core = clash ?? simplex.check();
    if (asksTwin) expect(!core).toBe(isSatisfiable(asserted));
    if (!core) {
      pair.marks.push([simplex.checkpoint(), asserted.length]);
      return true;
    }
    pair.expectRefutation(core);
    for (const omitted of asksTwin ? core : []) {
      expect(isSatisfiable(core.filter((reason) => reason !== omitted).map((reason) => asserted[reason]))).toBe(true);
    }
    pair.backtrack(0);
    return false;
  };
  for (const step of script) {
    if ('row' in step) pair.addRow(step.row);
    else if ('backtrack' in step) pair.backtrack(step.backtrack);
    else if ('bound' in step) {
      const [pick, isUpper, bound, isStrict, checksNow] = step.bound;
      const clash = pair.assert(pick % sums.length, isUpper, bound, isStrict);
      if (clash || checksNow) settle(clash);
    } else if (settle()) {
      if ('pivot' in step) {
        const leaving = step.pivot % sums.length;
        const entering = simplex.isBasic(leaving) ? simplex.row(leaving)[0] : undefined;
        if (entering) simplex.pivot(leaving, entering[0]);
      } else {
        const objective = step.objective % sums.length;
        const most = maximize(simplex, objective);
        const atLeast = (bound: Rational, isStrict: boolean) =>
          isSatisfiable([...asserted, scaled({ coefficients: sums[objective], bound, isStrict }, Rational.MINUS_ONE)]);
        if (asksTwin && !most) expect(atLeast(Rational.from(2n ** 3000n), false)).toBe(true);
        if (asksTwin && most) {
          expect([atLeast(most.real, false), atLeast(most.real, true)]).toEqual([most.delta.isZero(), false]);
        }
      }
      pair.expectSolution();
    }
  }
  if (settle()) pair.expectSolution();
}

const impatient = () => new Simplex(0, new Patience(() => true, 1, 1));

describe('Simplex', () => {
  for (const [name, numbers] of Object.entries(NUMBERS)) {
    const share = name.includes('beyond') ? 0.05 : 1;

    it(`agrees with Fourier-Motzkin elimination, with minimal cores, on ${name}`, () => {
      const property = fc.property(steps(numbers, 20), (script) => play(new Pair(3), script, true));
      fc.assert(property, { seed: 1, numRuns: 60 * share });
    });

    it(`does so too when the scout goes ahead at once, on ${name}`, () => {
      const property = fc.property(steps(numbers, 30), (script) => play(new Pair(3, impatient()), script, true));
      fc.assert(property, { seed: 3, numRuns: 20 * share });
    });

    it(`justifies every answer of a long run on ${name}`, () => {
      const property = fc.property(steps(numbers, share < 1 ? 40 : 120), (script) => play(new Pair(7), script, false));
      fc.assert(property, { seed: 2, numRuns: 20 * share });
    });
  }

  it.each([false, true])(
    'justifies its answers on linear programs that take many pivots (scouted: %s)',
    (isScouted) => {
      const [width, height] = [24, 36];
      const row = fc.array(fc.tuple(fc.nat(width - 1), whole(small)), { minLength: 6, maxLength: 6 });
      const rows = fc.array(fc.tuple(row, fractions(small), fc.boolean()), { minLength: height, maxLength: height });
      const answers = new Set<boolean>();
      const property = fc.property(rows, (program) => {
        const pair = new Pair(width, isScouted ? impatient() : undefined);
        for (let i = 0; i < width; i += 2) {
          pair.assert(i, false, Rational.MINUS_ONE, false);
          pair.assert(i, true, Rational.from(i % 3), false);
        }
        for (const [sum] of program) pair.addRow(sum);
        pair.marks.push([pair.simplex.checkpoint(), pair.asserted.length]);
        for (const isUpper of [true, false]) {
          program.forEach(([, bound, isStrict], i) => pair.assert(width + i, isUpper, bound, isStrict));
          const core = pair.simplex.check();
          answers.add(!core);
          if (core) pair.expectRefutation(core);
          else pair.expectSolution();
          pair.backtrack(0);
        }
        if (isScouted) expect(pair.simplex.pivots).toBeLessThan(10);
      });
      fc.assert(property, { seed: 6, numRuns: 40 });
      expect(answers.size).toBe(2);
    },
  );

  it('starts a long band of violated rows with hardly a pivot', () => {
    const width = 250;
    const pair = new Pair(width);
    for (let i = 0; i < width; i++) {
      pair.assert(i, false, Rational.ZERO, false);
      pair.assert(i, true, Rational.from(10), false);
    }
    for (let i = 0; i < width - 2; i++) {
      pair.addRow([1, 2, 3].map((factor, offset) => [i + offset, Rational.from(factor)]));
      pair.assert(width + i, false, Rational.from(3 + (i % 7)), i % 2 === 0);
      pair.assert(width + i, true, Rational.from(30), false);
    }
    expect(pair.simplex.check()).toBeUndefined();
    pair.expectSolution();
    expect(pair.simplex.pivots).toBeLessThan(width / 10);
  });

  it('goes on after its budget has run out', () => {
    const pair = new Pair(12);
    for (let i = 0; i < 11; i++) {
      pair.addRow([
        [i + 1, Rational.ONE],
        [i, Rational.from(-2)],
      ]);
      pair.assert(12 + i, false, Rational.ONE, true);
    }
    expect(() => pair.simplex.check(new Budget({ maxSteps: 3 }))).toThrow(Interrupt);
    expect(pair.simplex.check()).toBeUndefined();
    pair.expectSolution();
  });
});
