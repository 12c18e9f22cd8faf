import { Rational } from '@dpllt/core';
import { LinearSum, REAL, SimplexTheory, arithmeticPlugin, atMost } from '@dpllt/theory-arith';
import { checkConformance } from 'dpllt/testing';
import { expect, it } from 'vitest';

it.each([false, true])('the simplex keeps the laws of a theory (bound propagation %s)', (propagatesBounds) => {
  const plugin = { ...arithmeticPlugin, create: (host) => new SimplexTheory(host, { propagatesBounds }) };
  const report = checkConformance(plugin, {
    runs: 60,
    atom({ terms, integer, constant }) {
      const sum = new LinearSum();
      for (let count = integer(1, 2); count > 0; count--)
        sum.addLeaf(constant(`x${integer(0, 2)}`, REAL), Rational.from(integer(-2, 2)));
      const sides = [sum.toTerm(REAL, terms), terms.value(Rational.from(integer(-1, 1)), REAL)] as const;
      return integer(0, 2) === 0 ? terms.eq(...sides) : atMost(...sides, terms);
    },
  });
  expect(report.conflicts).toBeGreaterThan(10);
  expect(report.solutions).toBeGreaterThan(10);
});
