import { BOOL, Operator, Rational, Session, finish, type Sort, type Term, TermStore } from '@dpllt/core';
import { checkConformance } from 'dpllt/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DenseGraph } from '../src/solver/difference/dense.js';
import { Scale } from '../src/solver/difference/scale.js';
import { SparseGraph } from '../src/solver/difference/sparse.js';
import { DifferenceTheory, type GraphChoice } from '../src/solver/difference/theory.js';
import {
  ADD,
  INT,
  MOD,
  REAL,
  arithmeticPlugin,
  atMost,
  below,
  chooseDifferenceLogic,
  scale,
  toReal,
} from '../src/index.js';

const dense: GraphChoice = (edges, listener) => new DenseGraph(edges, listener, edges.nodeCount);
const sparse: GraphChoice = (edges, listener) => new SparseGraph(edges, listener);

function pluginFor(sort: Sort, graph?: GraphChoice) {
  const units = sort === INT ? new Scale(INT) : new Scale(REAL, 2, 1000);
  const create: typeof arithmeticPlugin.create = (host) => new DifferenceTheory(host, units, graph);
  return { ...arithmeticPlugin, create };
}

const open = (sort: Sort, graph?: GraphChoice) => new Session({ plugins: [pluginFor(sort, graph)], simplify: false });

const plus = (term: Term, offset: number, terms: TermStore) =>
  terms.apply(ADD, [term, terms.value(Rational.from(offset), term.sort)]);

const literal = fc.tuple(fc.nat(7), fc.nat(7), fc.integer({ min: -2, max: 2 }), fc.nat(5));
const clauses = fc.array(fc.array(literal, { minLength: 1, maxLength: 2 }), { minLength: 14, maxLength: 14 });

describe('DifferenceTheory', () => {
  it.each([
    ['Int', 'dense', INT, dense],
    ['Int', 'sparse', INT, sparse],
    ['Real', 'dense', REAL, dense],
    ['Real', 'sparse', REAL, sparse],
  ])('agrees with the simplex over %s on a %s graph, with functions, ites and scopes', (_, __, sort, graph) => {
    const answers = new Set<string>();
    const property = fc.property(clauses, (clauses) => {
      const sessions = [open(sort, graph), new Session({ plugins: [arithmeticPlugin] })];
      // Differences with whole bounds have whole solutions, so the simplex is an oracle for Int on weak bounds alone.
      const [mine, theirs] = sessions.map((session, side) => {
        const { terms } = session;
        const own = side === 0 ? sort : REAL;
        const f = new Operator('f', { domain: [own], range: own });
        const [x, y, z] = ['x', 'y', 'z'].map((name) => terms.fresh(name, own));
        const leaves = [
          x,
          y,
          z,
          terms.value(Rational.ZERO, own),
          terms.ite(terms.fresh('p', BOOL), plus(x, 1, terms), y),
        ];
        if (sort === REAL) leaves.push(terms.apply(f, [plus(x, 1, terms)]), terms.apply(f, [y]));
        const less = (a: Term, b: Term) => (own === sort ? below(a, b, terms) : atMost(plus(a, 1, terms), b, terms));
        return clauses.map((clause, i) => {
          const literals = clause.map(([left, right, offset, relation]) => {
            const a = leaves[left % leaves.length];
            const b = plus(leaves[right % leaves.length], sort === REAL ? offset / 2 : offset, terms);
            const differ = side === 0 ? terms.not(terms.eq(a, b)) : terms.or([less(a, b), less(b, a)]);
            return [atMost(a, b, terms), less(a, b), terms.eq(a, b), differ][relation % 4];
          });
          if (i % 5 === 2) session.push();
          if (i % 5 === 0 && i > 0) session.pop(1);
          session.assert(terms.or(literals));
          return session.check().status;
        });
      });
      expect(mine).toEqual(theirs);
      for (const answer of mine) answers.add(answer);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
    expect([...answers].sort()).toEqual(['sat', 'unsat']);
  });

  it.each([
    ['dense', REAL, dense],
    ['sparse', REAL, sparse],
    ['changing', INT, undefined],
  ])('passes the conformance kit on a %s graph', (_, sort, graph) => {
    const report = checkConformance(pluginFor(sort, graph), {
      runs: 40,
      atom({ terms, pick, constant }) {
        const leaf = () => constant(pick(['a', 'b', 'c', 'd']), sort);
        const [left, right] = [leaf(), plus(leaf(), pick([-1, 0, 1]), terms)];
        return pick([true, true, false]) ? atMost(left, right, terms) : terms.eq(left, right);
      },
    });
    expect(report.conflicts + report.solutions).toBeGreaterThan(20);
  });

  it('keeps the arguments of a function apart without case splits', () => {
    const session = open(INT);
    const { terms } = session;
    const f = new Operator('f', { domain: [INT], range: INT });
    const int = (value: number) => terms.value(Rational.of(value), INT);
    for (let i = 0; i < 100; i++) {
      const x = terms.fresh('x', INT);
      session.assert(terms.and([atMost(int(0), x, terms), terms.eq(terms.apply(f, [plus(x, 1, terms)]), int(i))]));
    }
    expect(session.check().status).toBe('sat');
    expect(session.statistics().interfaceLemmas).toBeLessThan(5);
  });

  it('moves from the matrix to the sparse graph as a chain of strict bounds grows', () => {
    const session = open(REAL);
    const { terms } = session;
    const chain = [terms.fresh('x', REAL)];
    for (let i = 0; i < 300; i++) {
      chain.push(terms.fresh('x', REAL));
      session.assert(below(chain[i], chain[i + 1], terms));
      session.assert(below(chain[i + 1], plus(chain[0], 0.5, terms), terms));
      if (i % 50 === 0) expect(session.check().status).toBe('sat');
    }
    expect(session.check().status).toBe('sat');
    expect(session.check([atMost(chain[300], chain[0], terms)]).status).toBe('unsat');
  });
});

describe('chooseDifferenceLogic', () => {
  const terms = new TermStore();
  const [x, y, z] = ['x', 'y', 'z'].map((name) => terms.fresh(name, INT));
  const r = terms.fresh('r', REAL);
  const f = (argument: Term) => terms.apply(new Operator('f', { domain: [INT], range: INT }), [argument]);
  const twice = (term: Term) => scale(Rational.of(2), term, terms);
  const beyond: [string, Term][] = [
    ['a sum', atMost(terms.apply(ADD, [x, y]), z, terms)],
    ['a coefficient', atMost(twice(x), y, terms)],
    ['a multiple as an argument', atMost(f(twice(x)), y, terms)],
    ['mod', atMost(terms.apply(MOD, [x, terms.value(Rational.of(2), INT)]), y, terms)],
    ['a Real beside an Int', atMost(toReal(x, terms), r, terms)],
    ['a bound too large for doubles', atMost(x, plus(y, 2 ** 52, terms), terms)],
  ];

  it('takes differences, bounds and offsets as arguments', () => {
    expect(chooseDifferenceLogic([atMost(twice(x), twice(y), terms), terms.eq(f(plus(x, 1, terms)), z)])).toBeDefined();
  });

  it.each(beyond)('declines %s', (_, formula) => expect(chooseDifferenceLogic([formula])).toBeUndefined());

  it.each(beyond.filter(([name]) => !name.includes('argument')))('hands over when %s comes later', (_, formula) => {
    const isGeneral: boolean[] = [];
    const session = new Session({
      plugins: [arithmeticPlugin],
      chooseStrategy(formulas, outgrown) {
        const create = (outgrown.size === 0 && chooseDifferenceLogic(formulas)) || arithmeticPlugin.create;
        isGeneral.push(create === arithmeticPlugin.create);
        return { special: isGeneral.at(-1) ? undefined : 'difference', theories: [{ ...arithmeticPlugin, create }] };
      },
    });
    session.assert(below(x, y, terms));
    expect(session.check().status).toBe('sat');
    session.assert(formula);
    finish(session.checking([], {}, 'step'));
    expect(isGeneral).toEqual([false, true]);
  });
});
