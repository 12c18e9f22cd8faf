import { describe, expect, it } from 'vitest';
import { BOOL, DISTINCT, ITE, Model, Rational, Rewriter, TermStore, subterms } from '@dpllt/core';
import { INT, REAL, absolute, arithmeticPlugin, atMost, below } from '@dpllt/theory-arith';
import { runScript } from 'dpllt';
import { encodeCounts } from '../src/simplify/counts.js';
import { gatherDistincts } from '../src/simplify/distincts.js';
import { joinGaps } from '../src/simplify/gaps.js';
import { source } from './problems.js';

/**
 * Expects a pass to keep random assertions equivalent at random points. `make` gives the assertions, and a maker of pairs
 * of an unknown and a value. Returns the terms that the pass brought.
 */
function expectEquivalent(pass, make) {
  const counts = { holds: 0, fails: 0, changed: 0 };
  const brought = [];
  for (let seed = 0; seed < 100; seed++) {
    const terms = new TermStore();
    const { formulas, point } = make(source(seed, terms));
    const rewriter = new Rewriter(terms, [arithmeticPlugin]);
    const before = formulas.map((formula) => rewriter.rewrite(formula));
    const after = pass(before, terms);
    if (after === before) continue;
    counts.changed++;
    brought.push(...after.filter((formula) => !before.includes(formula)));
    for (let round = 0; round < 60; round++) {
      const model = new Model();
      for (const [{ operator }, value] of point()) model.set(operator, [], value);
      const holds = model.evaluate(terms.and(formulas));
      expect(model.evaluate(terms.and(after)), `seed ${seed}`).toBe(holds);
      counts[holds ? 'holds' : 'fails']++;
    }
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(30);
  return brought;
}

describe('the passes keep the assertions equivalent', () => {
  it.each([INT, REAL])('joining the gaps of a sum of sort %s', (sort) => {
    expectEquivalent(joinGaps, ({ terms, integer, pick, times, number, sumOf }) => {
      const unknowns = times(2, () => terms.fresh('x', sort));
      const formulas = times(integer(2, 5), () => {
        const [subject, from] = [
          sumOf(
            unknowns,
            pick([
              [1, -1],
              [-1, 1],
            ]),
          ),
          integer(-4, 3),
        ];
        const [low, high] = [from, from + integer(-1, 3)].map((value) => number(value, sort));
        return terms.or([pick([atMost, below])(subject, low, terms), pick([atMost, below])(high, subject, terms)]);
      });
      const point = () => unknowns.map((unknown) => [unknown, Rational.of(integer(-5, 5), sort === INT ? 1 : 2)]);
      return { formulas, point };
    });
  });

  it('gathering disequalities', () => {
    const brought = expectEquivalent(gatherDistincts, ({ terms, integer, pick, times, number, sumOf, isBetween }) => {
      const unknowns = times(6, () => terms.fresh('x', INT));
      const offsets = times(6, () => integer(-2, 2));
      const apart = (i, j) => {
        const [pair, gap] = [[unknowns[i], unknowns[j]], offsets[j] - offsets[i]];
        if (integer(0, 3) > 0) return terms.eq(sumOf(pair, [1, -1]), number(gap));
        return terms.eq(absolute(sumOf(pair, [1, -1], pick([0, 0, 1])), terms), number(pick([Math.abs(gap), gap])));
      };
      const pairs = times(6, (i) => times(i, (j) => terms.not(apart(i, j)))).flat();
      const formulas = [...unknowns.flatMap((x) => isBetween(x, 0, 15)), ...pairs.filter(() => integer(0, 20) > 0)];
      return { formulas, point: () => unknowns.map((unknown) => [unknown, Rational.of(integer(0, 15))]) };
    });
    expect(brought.filter(({ operator }) => operator === DISTINCT).length).toBeGreaterThan(10);
  });

  it('encoding counts beside difference logic', () => {
    const brought = expectEquivalent(encodeCounts, ({ terms, integer, pick, times, number, sumOf, compare }) => {
      const flags = times(5, () => terms.fresh('p', BOOL));
      const time = terms.fresh('time', REAL);
      const choices = flags.map((flag) =>
        terms.ite(
          flag,
          ...pick([
            [1, 0],
            [0, 1],
            [2, 3],
          ]).map((value) => number(value)),
        ),
      );
      const count = compare(
        sumOf(
          choices,
          times(5, () => pick([1, 1, -1])),
          integer(-5, 1),
        ),
      );
      const isEarly = atMost(time, number(0, REAL), terms);
      const point = () => [[time, Rational.of(integer(0, 1))], ...flags.map((flag) => [flag, integer(0, 1) === 1])];
      return { formulas: [pick([count, terms.or([count, isEarly])]), terms.or([isEarly, flags[0]])], point };
    });
    expect([...subterms(brought)].filter(({ operator }) => operator === ITE)).toEqual([]);
  });
});

describe('puzzles take few conflicts', () => {
  const range = (length) => Array.from({ length }, (_, i) => i);
  function solve(count, most, assertions) {
    const declarations = range(count).map((i) => `(declare-const x${i} Int) (assert (<= 0 x${i} ${most}))`);
    const commands = [...declarations, ...assertions.map((formula) => `(assert ${formula})`)];
    const reply = runScript(`${commands.join('')} (check-sat) (get-info :all-statistics)`);
    return { status: reply.split('\n')[0], conflicts: Number(/:conflicts (\d+)/.exec(reply)[1]) };
  }

  it('pigeons that differ in pairs', () => {
    const { status, conflicts } = solve(
      20,
      18,
      range(20).flatMap((i) => range(i).map((j) => `(not (= x${i} x${j}))`)),
    );
    expect(status).toBe('unsat');
    expect(conflicts).toBeLessThan(100);
  });

  it('a series with all intervals', () => {
    const [notes, intervals] = [range(22).map((i) => `x${i}`), range(21).map((i) => `(abs (- x${i} x${i + 1}))`)];
    const { status, conflicts } = solve(
      22,
      21,
      [notes, intervals].map((list) => `(distinct ${list.join(' ')})`),
    );
    expect(status).toBe('sat');
    expect(conflicts).toBeLessThan(2000);
  });
});
