import { describe, expect, it } from 'vitest';
import { Budget, ITE, Model, Rational, TermStore, finish, subterms } from '@dpllt/core';
import { INT, below } from '@dpllt/theory-arith';
import { createSession } from '../../solver/src/strategy.js';
import { recoverItes } from '../src/simplify/ites.js';
import { source } from './problems.js';

function modelOf(entries) {
  const model = new Model();
  for (const [{ operator }, value] of entries) model.set(operator, [], value);
  return model;
}

describe('recovering ites', () => {
  it('keeps the assertions equivalent', () => {
    const counts = { holds: 0, fails: 0, recovered: 0 };
    for (let seed = 0; seed < 300; seed++) {
      const terms = new TermStore();
      const { integer, pick, times, sumOf, compare } = source(seed, terms);
      const unknowns = times(3, () => terms.fresh('x', INT));
      const small = (first) => sumOf([first, pick(unknowns)], [pick([1, 1, -1, 2]), integer(-1, 1)], integer(-1, 1));
      const conditions = times(2, () => compare(small(pick(unknowns))));
      const assertions = times(integer(1, 3), () => {
        const [condition, result] = [pick(conditions), pick(unknowns)];
        const [then, otherwise] = times(2, () => terms.eq(small(result), sumOf([], [])));
        const clauses = [terms.implies(condition, then), terms.or([condition, otherwise])];
        return pick([[terms.ite(condition, then, otherwise)], clauses, clauses, clauses.slice(1)]);
      }).flat();
      const batch = { terms, budget: new Budget(), assertions };
      finish(recoverItes(batch));
      if ([...subterms(batch.assertions)].some(({ operator, sort }) => operator === ITE && sort === INT))
        counts.recovered++;
      for (let point = 0; point < 27; point++) {
        const model = modelOf(
          unknowns.map((unknown, i) => [unknown, Rational.of((Math.floor(point / 3 ** i) % 3) - 1)]),
        );
        const holds = model.evaluate(terms.and(assertions));
        expect(model.evaluate(terms.and(batch.assertions)), `seed ${seed}`).toBe(holds);
        counts[holds ? 'holds' : 'fails']++;
      }
    }
    expect(Math.min(...Object.values(counts))).toBeGreaterThan(50);
  });

  it.each(['ites', 'clauses'])('shows that long chains of %s wrap a product round', (form) => {
    const session = createSession();
    const { terms, times, number, sumOf, isBetween } = source(0, session.terms);
    const choose = (condition, then, otherwise) => {
      if (form === 'ites') return terms.ite(condition, then, otherwise);
      const result = terms.fresh('result', INT);
      session.assert(terms.implies(condition, terms.eq(result, then)));
      session.assert(terms.or([condition, terms.eq(result, otherwise)]));
      return result;
    };
    const words = times(6, () => terms.fresh('word', INT));
    const products = words.map((word) => {
      const less = (wraps) => sumOf([word], [21], -1000 * wraps);
      return times(20, less).reduceRight(
        (rest, value) => choose(below(value, number(1000), terms), value, rest),
        less(20),
      );
    });
    const excess = sumOf(
      [...words, ...products, terms.fresh('carry', INT)],
      [...times(6, () => 21), ...times(6, () => -1), 1000],
    );
    for (const bound of [...words.flatMap((word) => isBetween(word, 0, 999)), ...isBetween(excess, 1, 999)])
      session.assert(bound);
    expect(session.check().status).toBe('unsat');
    expect(session.statistics().conflicts ?? 0).toBeLessThan(20);
  });
});
