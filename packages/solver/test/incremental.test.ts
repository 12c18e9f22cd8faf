import { describe, expect, it } from 'vitest';
import { Random, Series, enumerateModels } from '@dpllt/core';
import { ADD, INT, Operator, Rational, Sort, negate, onDemand } from 'dpllt/plugin';
import {
  Bool,
  Solver,
  and,
  array,
  bool,
  declareFunction,
  declareSort,
  distinct,
  Int,
  int,
  ite,
  or,
  real,
  runScript,
} from 'dpllt';
import { createSession } from '../src/strategy.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);

/** A plugin without atoms. */
const idle = (methods, more = {}) => ({
  name: 'idle',
  create: (host) => ({
    claim: () => false,
    assert() {},
    check() {},
    checkpoint() {},
    backtrack() {},
    solution: () => new Map(),
    ...methods(host),
  }),
  ...more,
});

describe('a long session', () => {
  it.each([1, 2, 3, 4, 5, 6])('answers as a new solver does, and its models stay as they were (seed %i)', (seed) => {
    const random = new Random(seed);
    const pick = (items) => items[random.below(items.length)];
    const numbers = range(6).map((i) => (seed % 2 === 0 ? real(`x${i}`) : int(`x${i}`)));
    const f = declareFunction('f', [Int], Int);
    const term = () =>
      pick([
        () => pick(numbers),
        () => pick(numbers).add(seed > 2 ? pick(numbers) : 1),
        () => ite(bool(`p${random.below(3)}`), pick(numbers), random.below(5)),
        () => (seed === 5 ? f(pick(numbers)) : pick(numbers)),
      ])();
    const atom = () => term()[pick(['lt', 'le', 'eq', 'neq'])](pick([term(), random.below(9)]));
    const atoms = range(60).map(atom);
    const formula = () => pick([() => pick(atoms), atom, () => or(pick(atoms), and(atom(), pick(atoms)))])();
    const solver = new Solver();
    const kept = [];
    for (let step = 0; step < 250; step++) {
      if (solver.depth > 0 && random.below(5) < 2) solver.pop(1 + random.below(solver.depth));
      if (solver.depth === 0 || random.below(2) === 0) solver.push();
      solver.assert(formula(), random.below(3) === 0 ? { name: `a${step}` } : {});
      const assumptions = range(random.below(3)).map(formula);
      const result = solver.check({ assumptions });
      const all = and(solver.assertions, assumptions);
      if (result.status === 'sat') kept.push([result.model, all]);
      else {
        const fresh = new Solver();
        fresh.assert(all);
        expect([result.status, fresh.check().status]).toEqual(['unsat', 'unsat']);
      }
    }
    expect(kept.length).toBeGreaterThan(50);
    expect(kept.filter(([model, all]) => !model.get(all))).toEqual([]);
  });

  it('evaluates and decides as much for a query on a large base as on a small one', () => {
    const workFor = (size) => {
      let evaluations = 0;
      const session = createSession();
      const { terms } = session;
      const le = (a, b) => session.language.symbols.get('<=')([a, b], session.language.context(terms));
      const number = (value) => terms.value(Rational.from(value), INT);
      const xs = range(size).map((i) => terms.apply(new Operator(`x${i}`, { range: INT })));
      xs.forEach((x, i) =>
        session.assert(terms.and([le(number(0), x), le(terms.apply(ADD, [x, xs[i ^ 1]]), number(100))])),
      );
      const query = (i) => {
        session.push();
        session.assert(le(number(10 + i), terms.apply(ADD, [xs[i], xs[i + 2]])));
        expect(session.check().status).toBe('sat');
        session.pop();
      };
      range(10).forEach(query);
      const { evaluate } = ADD.spec;
      const before = session.statistics().decisions;
      ADD.spec.evaluate = (...args) => (evaluations++, evaluate(...args));
      try {
        for (let i = 10; i < 40; i++) query(i);
      } finally {
        ADD.spec.evaluate = evaluate;
      }
      return { evaluations, decisions: session.statistics().decisions - before };
    };
    expect(workFor(1000)).toEqual(workFor(100));
  });

  it('needs no search for a query that a few changes to the last model satisfy', () => {
    const solver = new Solver();
    const [xs, size, memory] = [
      range(5).map((i) => int(`x${i}`)),
      declareFunction('size', [Int], Int),
      array('m', Int, Int),
    ];
    solver.assert([distinct(xs), ...xs.map((x) => size(x).add(x).le(1000))]);
    solver.check();
    const before = solver.statistics().finalChecks;
    for (let i = 0; i < 40; i++) {
      const [x, y] = [xs[i % 5], xs[(i + 2) % 5]];
      const assumptions = [x.mul(2).gt(y.add(i)), memory.select(x).eq(size(y).add(i))];
      expect(solver.check({ assumptions }).model.get(and(assumptions, solver.assertions))).toBe(true);
    }
    expect(solver.statistics().finalChecks - before).toBeLessThan(10);
  });

  it.each([
    ['Int', '(= x (+ 2 (* x x)))'],
    ['String', '(= x (str.++ x x "a"))'],
    ['Tree', '(= x (node x x))'],
  ])('gives up mending a value of sort %s that doubles with each move', (sort, formula) => {
    const base = `(declare-datatype Tree ((leaf) (node (l Tree) (r Tree)))) (declare-const x ${sort}) (declare-const p Bool)
      (declare-const q Bool) (assert (or p q (distinct x x))) (assert (or (not p) q)) (check-sat)`;
    expect(runScript(base + `(push 1) (assert ${formula}) (check-sat) (pop 1)`.repeat(4))).toBe(
      `sat\n${'unsat\n'.repeat(4)}`,
    );
  });

  it('keeps the values of a function that a query does not touch', () => {
    const U = declareSort('U');
    const [f, as] = [declareFunction('f', [U], U), range(300).map((i) => U.constant(`a${i}`))];
    const solver = new Solver();
    solver.assert(as.map((a) => f(a).neq(f(f(a)))));
    const first = solver.check().model;
    for (let i = 0; i < 20; i++) {
      const assumptions = [f(as[i]).eq(f(as[i + 1])), as[i].neq(as[i + 1]), f(as[i + 2]).neq(as[i])];
      const { model } = solver.check({ assumptions });
      expect(model.get(and(assumptions, solver.assertions))).toBe(true);
      expect(as.slice(30).map((a) => model.get(f(a)))).toEqual(as.slice(30).map((a) => first.get(f(a))));
    }
    expect(first.get(and(solver.assertions))).toBe(true);
  });

  it('builds an array of truth values after a read of it has been popped', () => {
    const [a, x, p] = [array('a', Bool, Bool), int('x'), bool('p')];
    const solver = new Solver();
    for (const formula of [or(a.select(p), x.gt(0)), x.lt(9)]) {
      solver.assert(formula);
      solver.check();
    }
    solver.push();
    solver.assert(a.select(bool('q')));
    solver.check();
    solver.pop();
    for (const assumptions of [[x.eq(0)], [x.eq(-3), p.not()]])
      expect(solver.check({ assumptions }).status).toBe('sat');
  });

  it('gives a small core for many names, on one level', () => {
    const solver = new Solver();
    const p = range(40).map((i) => bool(`p${i}`));
    for (let i = 1; i < 40; i++) solver.assert(p[i - 1].implies(p[i]), { name: `step${i}` });
    expect(solver.check({ assumptions: [p[5], p[8].not()] }).core).toEqual(['step6', 'step7', 'step8']);
    solver.assert([p[20], p[22].not()]);
    expect(solver.check().core).toEqual(['step21', 'step22']);
  });
});

describe('a problem that only its symmetry makes easy', () => {
  const U = declareSort('U');
  const [holes, pigeons] = [range(11).map((i) => U.constant(`h${i}`)), range(12).map((i) => U.constant(`p${i}`))];
  const formulas = [
    distinct(holes),
    ...pigeons.map((pigeon) => or(holes.map((hole) => pigeon.eq(hole)))),
    ...pigeons.flatMap((pigeon, i) => pigeons.slice(0, i).map((other) => pigeon.neq(other))),
  ];

  it.each(['push', 'check'])('stays easy after a %s', (method) => {
    const solver = new Solver();
    solver[method]();
    solver.assert(formulas);
    expect(solver.check().status).toBe('unsat');
    expect(solver.statistics().conflicts).toBeLessThan(1000);
  });

  it('is refuted with names too, and then blames them all', () => {
    const solver = new Solver();
    formulas.forEach((formula, i) => solver.assert(formula, { name: `a${i}` }));
    expect(solver.check().core).toHaveLength(formulas.length);
  });
});

describe('an enumeration', () => {
  it('finds each row once, with few clauses at a time', () => {
    const session = createSession();
    const { terms, language } = session;
    const xs = range(3).map((i) => terms.apply(new Operator(`x${i}`, { range: INT })));
    const number = (value) => terms.value(Rational.from(value), INT);
    for (const x of xs) session.assert(language.symbols.get('<=')([number(1), x, number(8)], language.context(terms)));
    const rows = [];
    for (const model of enumerateModels(new Series(session, {}), xs)) {
      rows.push(xs.map((x) => model.evaluate(x)).join());
      expect(session.assertions.length).toBeLessThan(60);
    }
    expect([rows.length, new Set(rows).size]).toEqual([512, 512]);
  });

  it('counts truth values and numbers together', () => {
    const solver = new Solver();
    const [flags, x] = [range(5).map((i) => bool(`p${i}`)), int('x')];
    solver.assert([or(flags), x.between(-3, 3)]);
    expect([...solver.solutions([...flags, x])]).toHaveLength(31 * 7);
  });
});

describe('a plugin', () => {
  it('that throws while a stopped search is undone cannot leave a pop half done', async () => {
    const stop = new AbortController();
    let isArmed = false;
    const flaky = idle((host) => ({
      finalCheck: () => (stop.abort(), host.budget.poll()),
      backtrack() {
        if (!isArmed) return;
        isArmed = false;
        throw new Error('boom');
      },
    }));
    const solver = new Solver({ theories: [flaky] });
    solver.push();
    solver.assert([bool('p'), or(bool('q'), bool('r'))]);
    expect((await solver.checkAsync({ signal: stop.signal })).status).toBe('unknown');
    isArmed = true;
    solver.pop();
    expect([solver.depth, solver.assertions]).toEqual([0, []]);
    expect(solver.check({ assumptions: [bool('p').not()] }).status).toBe('sat');
  });

  it('that works in its final check can index an array with its sort', () => {
    const ID = new Sort('Id', { defaultValue: () => ({ text: 'id0' }), isInfinite: true });
    const theory = (host) => {
      const [codes, equalities] = [new Map(), []];
      return {
        register: (term) => term.sort === ID && codes.set(term, host.terms.fresh('code', INT)),
        claim: ({ args }, literal) => args[0]?.sort === ID && equalities.push([args, literal]) > 0,
        finalCheck() {
          for (const [[a, b], literal] of equalities.splice(0)) {
            const same = host.literalOf(host.terms.eq(codes.get(a), codes.get(b)));
            host.addLemma([negate(literal), same]);
            host.addLemma([literal, negate(same)]);
          }
        },
        solution: () => onDemand(codes.keys(), (term) => ({ text: `id${host.valueOf(codes.get(term))}` })),
      };
    };
    const script = `(declare-const a Id) (declare-const b Id) (declare-const m (Array Id Int))
      (assert (distinct (select m a) (select m b))) (check-sat) (assert (= a b)) (check-sat)`;
    expect(runScript(script, { theories: [idle(theory, { sorts: [ID] })] })).toBe('sat\nunsat\n');
  });
});
