import { describe, expect, it } from 'vitest';
import { Model, Rational } from '@dpllt/core';
import { DIV, INT, MOD } from '@dpllt/theory-arith';
import { runScript } from 'dpllt';
import { checkConformance } from 'dpllt/testing';
import { createSession } from '../../solver/src/strategy.js';
import { integerPlugin } from '../src/index.js';
import { source } from './problems.js';

const RANGE = [-2, -1, 0, 1, 2, 3];

/** Random formulas over three integers in the range. Only with `mayDivide` is there anything but `ite`s and sums. */
function boundedProblem(seed, terms, mayDivide) {
  const { integer, pick, times, number, randomSum, compare, isBetween } = source(seed, terms);
  const unknowns = times(3, () => terms.fresh('x', INT));
  const leaves = [...unknowns];
  const atom = () => compare(randomSum([pick(leaves), pick(leaves), pick(unknowns)], 5));
  leaves.push(terms.ite(atom(), randomSum([pick(leaves)], 2), randomSum([pick(leaves)], 2)));
  if (mayDivide) leaves.push(terms.apply(pick([DIV, MOD]), [randomSum(unknowns, 5), number(pick([-3, 2, 5]))]));
  const [guard, chosen] = [atom(), randomSum(unknowns, 2)];
  const extras = [
    terms.distinct(unknowns),
    terms.or(times(3, () => terms.eq(unknowns[0], number(integer(-4, 4))))),
    terms.and([guard, terms.not(guard)].map((side) => terms.or([side, terms.eq(chosen, number(integer(-3, 3)))]))),
  ];
  const clauses = times(integer(2, 6), () => terms.or(times(integer(1, 2), atom)));
  return {
    unknowns,
    formulas: [...unknowns.flatMap((unknown) => isBetween(unknown, -2, 3)), ...clauses, pick(extras)],
  };
}

function hasSolution({ unknowns, formulas }) {
  const points = RANGE.flatMap((x) => RANGE.flatMap((y) => RANGE.map((z) => [x, y, z])));
  return points.some((point) => {
    const model = new Model();
    unknowns.forEach((unknown, i) => model.set(unknown.operator, [], Rational.from(point[i])));
    return formulas.every((formula) => model.evaluate(formula));
  });
}

describe('the integer theory', () => {
  it.each([
    ['as it is', { simplify: false }, true],
    ['after simplification', {}, true],
    ['by propagation', {}, false],
  ])('agrees with brute force %s', (_, settings, mayDivide) => {
    const counts = { sat: 0, unsat: 0 };
    for (let seed = 0; seed < 100; seed++) {
      const session = createSession(settings);
      const problem = boundedProblem(seed, session.terms, mayDivide);
      for (const formula of problem.formulas) session.assert(formula);
      const { status } = session.check();
      expect(status, `seed ${seed}`).toBe(hasSolution(problem) ? 'sat' : 'unsat');
      counts[status]++;
    }
    expect(Math.min(counts.sat, counts.unsat)).toBeGreaterThan(20);
  });

  it('keeps the laws of a theory', () => {
    const atom = ({ terms, integer, constant }) => {
      const { randomSum, compare } = source(integer(0, 1e6), terms);
      const formula = compare(
        randomSum(
          ['x', 'y', 'z'].map((name) => constant(name, INT)),
          4,
        ),
      );
      if (formula.value !== undefined) return terms.eq(constant('x', INT), constant('y', INT));
      return formula.args.length === 1 ? formula.args[0] : formula;
    };
    const { conflicts, solutions } = checkConformance(integerPlugin, { atom, runs: 12 });
    expect(Math.min(conflicts, solutions)).toBeGreaterThan(3);
  });

  it('leaves a division by zero open, but a function', () => {
    const script = `(declare-const x Int) (declare-const y Int)
      (assert (= (div x 0) 5)) (assert (= (mod y 0) (- 3))) (assert (= (div y 0) 6)) (check-sat)
      (assert (= (* 2 x) (* 2 y))) (check-sat)`;
    expect(runScript(script)).toBe('sat\nunsat\n');
  });
});

describe('problems with small domains', () => {
  /** Solves what `build` makes of some 0/1 unknowns. */
  function solve(count, build) {
    const session = createSession();
    const material = source(0, session.terms);
    const bits = material.times(count, () => session.terms.fresh('bit', INT));
    const formulas = [...bits.flatMap((bit) => material.isBetween(bit, 0, 1)), ...build(bits, material)];
    for (const formula of formulas) session.assert(formula);
    return { session, material, bits, status: session.check([], { maxSteps: 100_000 }).status };
  }

  it('leave the pigeonhole principle to the relaxation', () => {
    const holes = 14;
    const { status, session } = solve(holes * (holes + 1), (bits, { times, sumOf, isBetween }) => {
      const total = (isCounted) =>
        sumOf(
          bits,
          bits.map((_, i) => Number(isCounted(i))),
        );
      const placed = times(holes + 1, (pigeon) =>
        isBetween(
          total((i) => Math.floor(i / holes) === pigeon),
          1,
          holes,
        ),
      );
      return [
        ...placed,
        ...times(holes, (hole) =>
          isBetween(
            total((i) => i % holes === hole),
            0,
            1,
          ),
        ),
      ].flat();
    });
    expect(status).toBe('unsat');
    expect(session.statistics().conflicts).toBeLessThan(500);
  });

  it('leave an identity of modular arithmetic to the simplex', () => {
    const { status, session } = solve(0, (_, { terms, times, sumOf, isBetween }) => {
      const words = times(8, () => terms.fresh('word', INT));
      const formulas = words.flatMap((word) => isBetween(word, 0, 15));
      const add = (a, b) => {
        const carry = terms.fresh('carry', INT);
        const total = sumOf([a, b, carry], [1, 1, -16]);
        formulas.push(...isBetween(carry, 0, 1), ...isBetween(total, 0, 15));
        return total;
      };
      const difference = terms.not(terms.eq(words.reduce(add), words.reduceRight(add)));
      return [...formulas, difference];
    });
    expect(status).toBe('unsat');
    expect(session.statistics().conflicts).toBeLessThan(500);
  });

  it('need no pivot, even with a wide unknown, and can be added to', () => {
    let wide;
    const { status, session, material, bits } = solve(12, (bits, { terms, sumOf, isBetween }) => {
      wide = terms.fresh('wide', INT);
      return [
        ...isBetween(wide, 1234, 3000),
        terms.eq(
          wide,
          sumOf(
            bits,
            bits.map((_, i) => 2 ** i),
          ),
        ),
      ];
    });
    expect(status).toBe('sat');
    expect(session.statistics().pivots ?? 0).toBe(0);
    const { terms, number } = material;
    expect(session.check([terms.eq(wide, number(3001))]).status).toBe('unsat');
    session.assert(terms.eq(wide, number(2049)));
    const { model } = session.check();
    expect(bits.map((bit) => model.evaluate(bit)).join('')).toBe('100000000001');
  });
});
