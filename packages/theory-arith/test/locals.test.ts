import {
  BOOL,
  Budget,
  Random,
  Rational,
  Session,
  type Term,
  TermStore,
  finish,
  isUnknown,
  subterms,
} from '@dpllt/core';
import { expect, it } from 'vitest';
import { LinearSum, REAL, arithmeticPlugin, atMost } from '../src/index.js';
import { eliminateLocals } from '../src/simplify/locals.js';

/** Assertions over two shared unknowns, each with unknowns of its own that now and then leak into the next. */
function problem(random: Random, terms: TermStore): Term[] {
  const pick = <T>(items: T[]) => items[random.below(items.length)];
  const number = () => Rational.from(random.below(5) - 2);
  const fresh = (count: number) => Array.from({ length: count }, () => terms.fresh('x', REAL));
  const shared = fresh(2);
  const flag = terms.fresh('p', BOOL);
  let locals: Term[] = [];
  const literal = () => {
    const sum = new LinearSum();
    for (let count = 1 + random.below(3); count > 0; count--) sum.addLeaf(pick([...shared, ...locals]), number());
    const sides = [sum.toTerm(REAL, terms), terms.value(number(), REAL)] as const;
    const atom = random.below(3) === 0 ? terms.eq(...sides) : atMost(...sides, terms);
    if (random.below(60) === 0) return terms.eq(flag, atom);
    return random.below(3) === 0 ? terms.not(atom) : atom;
  };
  const some = (least: number, make: () => Term) => Array.from({ length: least + random.below(3) }, make);
  const choice = () => terms.or([literal(), literal()]);
  const conjunction = () => terms.and([...some(3, literal), random.below(3) === 0 ? choice() : literal()]);
  return [0, 1, 2].flatMap(() => {
    locals = [...fresh(2), ...locals.slice(0, random.below(10) === 0 ? 1 : 0)];
    return [terms.or(some(2, conjunction)), ...some(0, literal)];
  });
}

it('eliminating local unknowns keeps the answer, and models give them fitting values', () => {
  const seen = { sat: 0, unsat: 0, eliminated: 0 };
  for (let seed = 1; seed <= 200; seed++) {
    const statuses = [false, true].map((simplify) => {
      const preprocess: typeof arithmeticPlugin.preprocess = function* (batch) {
        const unknowns = () => [...subterms(batch.assertions)].filter(batch.isFree).length;
        const before = unknowns();
        yield* arithmeticPlugin.preprocess!(batch);
        if (unknowns() < before) seen.eliminated++;
      };
      const session = new Session({ plugins: [{ ...arithmeticPlugin, preprocess }], simplify });
      const formulas = problem(new Random(seed), session.terms);
      for (const formula of formulas) session.assert(formula);
      const outcome = session.check();
      if (outcome.status === 'sat')
        expect(formulas.map((formula) => outcome.model.evaluate(formula))).not.toContain(false);
      return outcome.status;
    });
    expect(statuses[1], `seed ${seed}`).toBe(statuses[0]);
    seen[statuses[0]]++;
  }
  expect(Math.min(seen.sat, seen.unsat)).toBeGreaterThan(20);
  expect(seen.eliminated).toBeGreaterThan(100);
});

it('leaves a group alone if its system would blow up', () => {
  const random = new Random(1);
  const terms = new TermStore();
  const unknowns = Array.from({ length: 12 }, () => terms.fresh('m', REAL));
  const dense = () => {
    const sum = new LinearSum();
    for (const unknown of unknowns) sum.addLeaf(unknown, Rational.from(random.below(19) - 9));
    return atMost(sum.toTerm(REAL, terms), terms.value(Rational.ONE, REAL), terms);
  };
  const assertions = [terms.or([dense(), dense()]), ...Array.from({ length: 40 }, dense)];
  const refuse = () => expect.unreachable();
  const batch = {
    terms,
    budget: new Budget(),
    assertions,
    isWhole: true,
    isFree: isUnknown,
    commit: refuse,
    define: refuse,
  };
  finish(eliminateLocals(batch));
  expect(batch.assertions).toBe(assertions);
});
