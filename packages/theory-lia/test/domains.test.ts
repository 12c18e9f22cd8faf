import { describe, expect, it } from 'vitest';
import { BOOL, Model, Rational, Series, Session, finish } from '@dpllt/core';
import { optimize } from '@dpllt/optimize/optimize';
import { DIV, INT, MOD, REAL, absolute, atMost, below, toReal } from '@dpllt/theory-arith';
import { simplexPlugin } from '../src/plugin.js';
import { DomainTheory } from '../src/solver/domains/theory.js';
import { source } from './problems.js';

const RUNS = Number(process.env.DOMAIN_RUNS ?? 120);
const FIRST = Number(process.env.DOMAIN_SEED ?? 0);

/** With turns this short, small problems meet every method. */
function domainSession(seed) {
  const create = (host) =>
    new DomainTheory(host, { firstTurn: [1, 300, 1e6][seed % 3], realStep: Rational.of(1, 1 + (seed % 2)) });
  const chooseStrategy = (_, outgrown) =>
    outgrown.size > 0
      ? { theories: [simplexPlugin] }
      : { special: 'domains', theories: [{ ...simplexPlugin, create }] };
  return new Session({ plugins: [simplexPlugin], chooseStrategy, simplify: seed % 5 !== 0 });
}

/** Random constraints of every kind that has a propagator. */
function generator(seed, terms, { ints, bools, reals = 0, width }) {
  const material = source(seed, terms);
  const { integer, pick, times, number, sumOf, compare, isBetween } = material;
  const xs = times(ints, () => terms.fresh('x', INT));
  const ps = times(bools, () => terms.fresh('p', BOOL));
  const rs = times(reals, () => terms.fresh('r', REAL));
  const ranges = xs.map(() => integer(-2, 1)).map((least) => [least, least + integer(1, width)]);
  const view = () => sumOf([pick(xs)], [pick([1, 1, 1, -1, 2])], pick([0, 0, 1, -1]));
  const gap = () => sumOf([pick(xs), pick(xs)], [1, -1], pick([0, 0, 1]));
  const condition = () => (integer(0, 2) ? pick(ps) : compare(pick([view, gap])()));
  const table = (subject) =>
    times(integer(2, 3), () => integer(-2, 3)).reduce(
      (rest, key) =>
        terms.ite(integer(0, 5) ? terms.eq(subject, number(key)) : condition(), number(integer(-4, 4)), rest),
      number(0),
    );
  const leaves = [
    view,
    view,
    gap,
    () => terms.ite(condition(), number(integer(-3, 5)), number(0)),
    () => terms.ite(pick(ps), number(1), number(0)),
    () => absolute(gap(), terms),
    (a = view(), b = view()) =>
      terms.ite(
        pick([atMost, below])(a, b, terms),
        ...pick([
          [a, b],
          [b, a],
        ]),
      ),
    () => terms.ite(condition(), view(), terms.ite(condition(), gap(), view())),
    () => table(pick(xs)),
    (x = pick(xs), test = pick([atMost, below, (a, b) => terms.eq(a, b)])) =>
      terms.ite(test(x, number(integer(-1, 1)), terms), number(0), sumOf([x], [integer(-3, 3)], integer(-5, 5))),
    () => terms.apply(pick([DIV, MOD]), [gap(), number(pick([2, 3]))]),
  ];
  const realLeaves = [
    () => pick(rs),
    () => pick(rs),
    (r = pick(rs)) =>
      terms.ite(pick([atMost, below])(r, fraction(), terms), number(0, REAL), sumOf([r], [pick([2, -3, '5/2'])], 3)),
    () => terms.ite(condition(), pick(rs), toReal(view(), terms)),
  ];
  const leaf = () => pick(reals > 0 && integer(0, 1) ? realLeaves : leaves)();
  const sum = (count = integer(1, 4)) =>
    sumOf(
      times(count, leaf),
      times(count, () => integer(-4, 4)),
      integer(-4, 4),
    );
  const fraction = () => number(`${integer(-9, 9)}/${pick([1, 2, 7])}`, REAL);
  const atom = () =>
    pick([
      () => compare(sum()),
      () => atMost(toReal(sum(), terms), fraction(), terms),
      () => terms.not(terms.eq(view(), view())),
      () => terms.distinct(times(integer(3, 4), () => pick([view, view, pick(leaves)])())),
      condition,
    ])();
  const formula = () => terms.or(times(pick([1, 2, 2, 3]), () => (integer(0, 5) ? atom() : terms.not(atom()))));
  const bounds = xs.flatMap((x, i) => isBetween(x, ...ranges[i])).concat(rs.flatMap((r) => isBetween(r, -5, 5)));
  const points = () =>
    [
      ...xs.map((x, i) => [x, times(ranges[i][1] - ranges[i][0] + 1, (k) => Rational.from(ranges[i][0] + k))]),
      ...ps.map((p) => [p, [false, true]]),
    ]
      .reduce(
        (all, [unknown, values]) => all.flatMap((rest) => values.map((value) => [...rest, [unknown, value]])),
        [[]],
      )
      .map((entries) => {
        const model = new Model();
        for (const [{ operator }, value] of entries) model.set(operator, [], value);
        return model;
      });
  return { ...material, bounds, formula, sum, points };
}

function exactStatus(formulas) {
  return new Session({ plugins: [simplexPlugin] }).check(formulas).status;
}

const seeds = (runs) => Array.from({ length: Math.ceil(runs) }, (_, i) => FIRST + i);

describe('propagation over domains', () => {
  it('agrees with trying every point, through scopes, names and assumptions', () => {
    const counts = { sat: 0, unsat: 0 };
    for (const seed of seeds(RUNS / 2)) {
      const session = domainSession(seed);
      const { bounds, formula, points, integer, times } = generator(seed, session.terms, {
        ints: 3,
        bools: 2,
        width: 4,
      });
      const models = points();
      const hasModel = (formulas) => models.some((model) => formulas.every((one) => model.evaluate(one)));
      const state = (one) => session.assert(one, integer(0, 2) === 0 ? one : undefined);
      if (seed % 2 === 0) session.push();
      bounds.forEach(state);
      for (let round = 0; round < 5; round++) {
        if (round > 0) session.push();
        times(integer(1, 4), formula).forEach(state);
        const assumptions = times(integer(0, 2), formula);
        const outcome = session.check(assumptions);
        expect(outcome.status, `seed ${seed}`).toBe(hasModel(session.assertions.concat(assumptions)) ? 'sat' : 'unsat');
        counts[outcome.status]++;
        if (outcome.status === 'unsat') {
          const unnamed = session.assertions.filter((_, i) => session.labels[i] === undefined);
          const core = [...unnamed, ...outcome.labels, ...outcome.assumptions.map((position) => assumptions[position])];
          expect(exactStatus(core), `the core of seed ${seed}`).toBe('unsat');
        }
        if (round > 0 && (outcome.status === 'unsat' || integer(0, 1))) session.pop();
      }
    }
    expect(Math.min(counts.sat, counts.unsat)).toBeGreaterThan(RUNS / 4);
  });

  it.each([
    ['narrow integers', { ints: 8, bools: 6, width: 5 }],
    ['wide integers', { ints: 5, bools: 4, width: 400 }],
    ['reals among integers', { ints: 4, bools: 4, reals: 3, width: 5 }],
  ])('finds optima over %s that the exact simplex cannot better', (_, shape) => {
    let [optima, relaxations] = [0, 0];
    for (const seed of seeds(RUNS / 4)) {
      const session = domainSession(seed);
      const { terms } = session;
      const { bounds, formula, sum, times, integer } = generator(seed, terms, shape);
      const formulas = bounds.concat(times(integer(3, 14), formula));
      const cost = sum(8);
      if (seed % 2 === 0) session.push();
      for (const one of formulas) session.assert(one);
      const floors = [];
      const request = { assumptions: [], onStanding: ({ bound }) => bound && floors.push(bound) };
      const result = finish(optimize(new Series(session, {}), [{ kind: 'minimize', term: cost }], request));
      relaxations += session.statistics().relaxations ?? 0;
      if (result.status === 'unsat') {
        expect(exactStatus(formulas), `seed ${seed}`).toBe('unsat');
        continue;
      }
      expect(['optimal', 'not-attained'], `seed ${seed}`).toContain(result.status);
      const least = result.status === 'optimal' ? result.model.evaluate(cost) : result.bound;
      const isBetter = (result.status === 'optimal' ? below : atMost)(cost, terms.value(least, cost.sort), terms);
      expect(exactStatus([...formulas, isBetter]), `seed ${seed}`).toBe('unsat');
      expect(
        floors.filter((floor) => floor.compare(least) > 0),
        `seed ${seed}`,
      ).toEqual([]);
      optima++;
    }
    expect(optima).toBeGreaterThan(RUNS / 12);
    expect(relaxations).toBeGreaterThan(optima);
  });

  it('hands over when bounds creep for want of a whole solution', () => {
    const session = domainSession(5);
    const { terms, times, sumOf, isBetween, number } = source(0, session.terms);
    const [x, y, z] = times(3, () => terms.fresh('x', INT));
    const isZero = (sum) => isBetween(sum, 0, 0);
    // z is both even and odd, which pushes all three up by one step at a time.
    const parities = [...isZero(sumOf([z, x], [1, -2])), ...isZero(sumOf([z, y], [1, -2], 1))];
    for (const one of [...parities, atMost(number(0), z, terms), atMost(z, number(10 ** 6), terms)])
      session.assert(one);
    expect(session.check().status).toBe('unsat');
    expect(session.statistics().domainWork).toBeLessThan(2e6);
  });

  it('blames only constraints that cannot hold together, when the relaxation refutes them', () => {
    let refutations = 0;
    for (const seed of seeds(RUNS / 4)) {
      const session = domainSession(3 * seed);
      const { terms } = session;
      const { times, integer, sumOf, isBetween, number } = source(seed, terms);
      const xs = times(12, () => terms.fresh('x', INT));
      const row = () =>
        atMost(
          sumOf(
            xs,
            times(12, () => integer(-9, 9)),
          ),
          number(integer(-20, 4)),
          terms,
        );
      const formulas = xs.flatMap((x) => isBetween(x, -1, integer(1, 2))).concat(times(16, row));
      for (const one of formulas) session.assert(one, one);
      const outcome = finish(session.checking([], {}, 'step'));
      expect(outcome.status, `seed ${seed}`).toBe(exactStatus(outcome.status === 'unsat' ? outcome.labels : formulas));
      refutations += session.statistics().relaxationConflicts;
    }
    expect(refutations).toBeGreaterThan(RUNS / 24);
  });
});
