// Lemmas settle most small problems before a covering starts, so it is compared with Z3 on its own too.
import { Operator, Random, Rational, TermStore, finish } from '@dpllt/core';
import { INT, REAL, addReals, compareReals, mulReals } from '@dpllt/theory-arith';
import { expect, it } from 'vitest';
import { Exhausted, Meter } from '../../packages/theory-nonlinear/src/algebra/meter.js';
import { decide } from '../../packages/theory-nonlinear/src/exact/conjunction.js';
import { only } from '../../packages/theory-nonlinear/src/language/comparison.js';
import { Polynomial } from '../../packages/theory-nonlinear/src/language/polynomial.js';
import { openZ3 } from '../sessions/z3.js';
import { forZ3 } from './nonlinear-formulas.js';

const RELATIONS = { 1: '<', 2: '=', 3: '<=', 4: '>', 5: 'distinct', 6: '>=' };

function problemOf(random) {
  const terms = new TermStore();
  const several = (least, most, make) => Array.from({ length: least + random.below(most - least + 1) }, make);
  const pick = (choices) => choices[random.below(choices.length)];
  const unknowns = several(2, 4, (_, i) => terms.apply(new Operator(`x${i}`, { range: random.below(8) ? REAL : INT })));
  const summand = () => [
    several(0, 2, () => pick(unknowns)).sort((a, b) => b.id - a.id),
    Rational.from(pick([1, 1, -1, -1, 2, -2, 3])),
  ];
  // Shared factors make for common roots, and for polynomials that vanish on a whole line.
  const factors = several(3, 6, () => Polynomial.of(several(1, 4, summand)));
  const polynomial = () =>
    pick([
      () => pick(factors),
      () =>
        pick(factors)
          .mul(pick(factors))
          .add(pick([Polynomial.ZERO, ...factors])),
    ])();
  const constraints = several(3, 6, () => ({ polynomial: polynomial(), signs: pick([1, 2, 2, 3, 4, 5, 6]) }));
  const open = constraints.filter((each) => each.polynomial.degree > 0);
  return { unknowns, constraints: open.map((each, i) => ({ ...each, literals: [i] })) };
}

function scriptOf(unknowns, constraints) {
  const factorOf = (unknown) => (unknown.sort === INT ? `(to_real ${unknown})` : `${unknown}`);
  const summandOf = ([monomial, rate]) => `(* 1.0 ${REAL.format(rate)} ${monomial.map(factorOf).join(' ')})`;
  return [
    ...unknowns.map((unknown) => `(declare-const ${unknown} ${unknown.sort})`),
    ...constraints.map(
      (each) => `(assert (${RELATIONS[each.signs]} (+ 0.0 ${each.polynomial.summands.map(summandOf).join(' ')}) 0.0))`,
    ),
    '(check-sat)',
  ].join('\n');
}

it('gives values that satisfy random conjunctions, and cores that Z3 refutes', { timeout: 0 }, async () => {
  const [seed, runs] = [process.env.SEED ?? 1, process.env.SESSIONS ?? 250].map(Number);
  const random = new Random(seed);
  const z3 = await openZ3(process.env.Z3);
  const tally = { sat: 0, irrational: 0, unsat: 0, confirmedByZ3: 0, tooHard: 0 };
  const attempt = (constraints) => {
    try {
      return finish(decide(constraints, () => Rational.ONE, new Meter(50_000)));
    } catch (error) {
      if (!(error instanceof Exhausted)) throw error;
      tally.tooHard++;
    }
  };
  try {
    for (let run = 0; run < runs; run++) {
      const { unknowns, constraints } = problemOf(random);
      const verdict = attempt(constraints);
      if (verdict?.core) {
        const script = scriptOf(
          unknowns,
          verdict.core.map((i) => constraints[i]),
        );
        const answer = z3.answer(forZ3(script));
        expect(answer, script).not.toBe('sat');
        tally.unsat++;
        tally.confirmedByZ3 += Number(answer === 'unsat');
      } else if (verdict) {
        const valueOf = (unknown) => verdict.values.get(unknown) ?? Rational.ONE;
        for (const { polynomial, signs } of constraints) {
          const parts = polynomial.summands.map(([monomial, rate]) => monomial.map(valueOf).reduce(mulReals, rate));
          const sign = compareReals(parts.reduce(addReals), Rational.ZERO);
          expect(only(sign) & signs, scriptOf(unknowns, constraints)).not.toBe(0);
        }
        for (const unknown of unknowns) if (unknown.sort === INT) expect(valueOf(unknown).den).toBe(1);
        tally.sat++;
        tally.irrational += Number(unknowns.some((unknown) => !(valueOf(unknown) instanceof Rational)));
      }
    }
  } finally {
    await z3.close();
  }
  if (process.env.SESSIONS) console.log(tally);
  expect(Math.min(tally.sat, tally.confirmedByZ3)).toBeGreaterThan(runs / 5);
  expect(tally.irrational).toBeGreaterThan(runs / 50);
  expect(tally.tooHard).toBeLessThan(runs / 10);
});
