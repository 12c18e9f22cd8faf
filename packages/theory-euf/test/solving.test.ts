import { BOOL, Operator, Session, Sort, type Term, TermStore, isConnective, isUnknown, subterms } from '@dpllt/core';
import { Solver, declareFunction, declareSort, int, runScript } from 'dpllt';
import { ackermann, ackermannPlugin } from 'dpllt/euf';
import { checkConformance } from 'dpllt/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createInterpreter } from '../../solver/src/script.js';
import { eufPlugin, reduceByAckermann } from '../src/index.js';
import { NaiveClosure } from './twin.js';

const U = new Sort('U');
const f = new Operator('f', { domain: [U], range: U });
const g = new Operator('g', { domain: [U, U], range: U });
const h = new Operator('h', { domain: [BOOL], range: U });
const p = new Operator('p', { domain: [U], range: BOOL });

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const declare = (names: string[], sort = 'U') => names.map((name) => `(declare-const ${name} ${sort})`).join('');
const assertAll = (formulas: string[]) => formulas.map((formula) => `(assert ${formula})`).join('');

/** Runs a property on random choices, and returns how often each answer came. */
function tally(runs: number, property: (pick: <T>(items: readonly T[]) => T) => string) {
  const counts = { sat: 0, unsat: 0 };
  const choices = fc.array(fc.noBias(fc.nat(999_999)), { minLength: 300, maxLength: 300 });
  const run = (numbers: number[]) => {
    let position = 0;
    counts[property((items) => items[numbers[position++ % numbers.length] % items.length])]++;
  };
  fc.assert(fc.property(choices, run), { seed: 2, numRuns: runs, endOnFailure: true });
  return counts;
}

function statusOf(formulas: readonly Term[], plugins, simplify = true) {
  const session = new Session({ plugins, simplify });
  for (const formula of formulas) session.assert(formula);
  return session.check().status;
}

function solve(script: string) {
  let replies = '';
  const interpreter = createInterpreter({ write: (reply) => (replies += reply) });
  interpreter.run(`(declare-sort U 0)${script}`);
  return { replies: replies.trim().split('\n'), ...interpreter.session.statistics() };
}

describe("Ackermann's reduction", () => {
  const Thing = declareSort('Thing');
  const next = declareFunction('f', [Thing], Thing);
  const x = Thing.constant('x');
  const lecture = [next(next(x)).neq(x), next(x).eq(x)];

  test("refutes the lecture's example with three variables", () => {
    const { formula, meanings } = ackermann(lecture);
    expect([...meanings.values()].sort()).toEqual(['(= (f x) (f (f x)))', '(= x (f (f x)))', '(= x (f x))']);
    const solver = new Solver();
    solver.assert(formula);
    expect(solver.check().status).toBe('unsat');
  });

  test('gives models, scopes and cores as a plugin', () => {
    const solver = new Solver({ theories: [ackermannPlugin] });
    solver.assert(lecture[1], { name: 'fixed point' });
    solver.push();
    solver.assert(lecture[0], { name: 'moves' });
    expect(solver.check()).toMatchObject({ status: 'unsat', core: ['fixed point', 'moves'] });
    solver.pop();
    expect(solver.check().model.get(lecture[0])).toBe(false);
  });

  test('refuses arithmetic as a function', () => {
    expect(() => ackermann(int('n').eq(1))).toThrow(/only equality and uninterpreted functions/);
  });

  test('agrees with congruence closure on random formulas', () => {
    const counts = tally(150, (pick) => {
      const terms = new TermStore();
      const pool = range(3).map(() => terms.fresh('c', U));
      const equality = () => terms.eq(pick(pool), pick(pool));
      const atom = () =>
        pick([
          equality,
          equality,
          () => terms.and([equality(), equality()]),
          () => terms.apply(p, [pick(pool)]),
          () => terms.distinct([pick(pool), pick(pool), pick(pool)]),
        ])();
      const makers = [
        () => terms.apply(f, [pick(pool)]),
        () => terms.apply(f, [pick(pool)]),
        () => terms.apply(g, [pick(pool), pick(pool)]),
        () => terms.apply(h, [atom()]),
        () => terms.ite(atom(), pick(pool), pick(pool)),
      ];
      while (pool.length < 8) pool.push(pick(makers)());
      const literal = () => (pick([true, true, false]) ? atom() : terms.not(atom()));
      const formulas = range(16).map(() => terms.or([literal(), literal()]));
      const reduced = reduceByAckermann(formulas, terms).formulas;
      const isPropositional = (term: Term) => isConnective(term) || isUnknown(term) || term.value !== undefined;
      expect([...subterms(reduced)].every((term) => term.sort === BOOL && isPropositional(term))).toBe(true);
      const expected = statusOf(reduced, []);
      expect(statusOf(formulas, [eufPlugin])).toBe(expected);
      expect(statusOf(formulas, [eufPlugin], false)).toBe(expected);
      expect(statusOf(formulas, [ackermannPlugin])).toBe(expected);
      return expected;
    });
    expect(Math.min(counts.sat, counts.unsat)).toBeGreaterThan(20);
  });
});

test('congruence closure keeps the laws of a theory', () => {
  const report = checkConformance(eufPlugin, {
    atom({ terms, pick, constant }) {
      const leaves = ['a', 'b', 'c'].map((name) => constant(name, U));
      const pool = [...leaves, ...leaves.map((leaf) => terms.apply(f, [leaf]))];
      const left = pick(pool);
      return pick([0, 1, 2, 3]) ? terms.eq(left, pick(pool.filter((term) => term !== left))) : terms.apply(p, [left]);
    },
    oracle(literals) {
      const terms = new TermStore();
      const facts = literals.map(({ atom, holds }) => (holds ? terms.adopt(atom) : terms.not(atom)));
      return new NaiveClosure(terms, facts).isConsistent;
    },
  });
  expect(report.conflicts).toBeGreaterThan(20);
});

describe('symmetry breaking', () => {
  test('keeps satisfiability', () => {
    const counts = tally(150, (pick) => {
      const terms = new TermStore();
      const [constants, free] = [pick([2, 3, 4]), 3].map((count) => range(count).map(() => terms.fresh('c', U)));
      const confined = [...free, ...constants.map((constant) => terms.apply(f, [constant]))];
      const formulas = confined.map((term) => terms.or(constants.map((constant) => terms.eq(term, constant))));
      if (pick([true, true, false])) formulas.push(terms.distinct(constants));
      const hole = terms.fresh('hole', U);
      const leaf = () => pick([hole, ...free]);
      const side = () =>
        pick([leaf, () => terms.apply(f, [leaf()]), () => terms.apply(f, [terms.apply(f, [leaf()])])])();
      for (let count = 0; count < 5; count++) {
        const atom = terms.eq(side(), side());
        const pattern = pick([atom, terms.not(atom)]);
        const instances = constants.map((constant) => terms.substitute(pattern, new Map([[hole, constant]])));
        formulas.push(pick([terms.and(instances), terms.or(instances), terms.or(instances), instances.at(-1)!]));
      }
      const expected = statusOf(formulas, [eufPlugin], false);
      expect(statusOf(formulas, [eufPlugin])).toBe(expected);
      return expected;
    });
    expect(Math.min(counts.sat, counts.unsat)).toBeGreaterThan(20);
  });

  const pigeons = (count: number, holes: number) => {
    const [birds, nests] = [range(count).map((i) => `b${i}`), range(holes).map((i) => `n${i}`)];
    const ranges = birds.map((bird) => `(or ${nests.map((nest) => `(= ${bird} ${nest})`).join(' ')})`);
    return declare([...birds, ...nests]) + assertAll([...ranges, `(distinct ${birds.join(' ')})`]);
  };

  test('refutes the pigeonhole principle with few conflicts', () => {
    const { replies, conflicts } = solve(`${pigeons(13, 12)}(check-sat)`);
    expect(replies).toEqual(['unsat']);
    expect(conflicts).toBeLessThan(500);
  });

  test('is taken back when more is asserted', () => {
    const placements = range(3).map((i) => `(push)(assert (= b0 n${i}))(check-sat)(pop)`);
    expect(solve(`${pigeons(3, 3)}(check-sat)${placements.join('')}`).replies).toEqual(['sat', 'sat', 'sat', 'sat']);
  });
});

describe('chains of diamonds', () => {
  const size = 40;
  const declarations = declare(range(size + 1).flatMap((i) => [`x${i}`, `y${i}`, `z${i}`]));
  const goal = `(assert (not (= x0 x${size})))(check-sat)`;
  const via = (middle: string, i: number) => `(and (= x${i} ${middle}${i}) (= ${middle}${i} x${i + 1}))`;

  test('need no search when each is one disjunction', () => {
    const diamonds = range(size).map((i) => `(or ${via('y', i)} ${via('z', i)})`);
    const { replies, decisions } = solve(declarations + assertAll(diamonds) + goal);
    expect([replies, decisions]).toEqual([['unsat'], 0]);
  });

  test('take polynomially many conflicts otherwise', () => {
    const switches = declare(
      range(size).map((i) => `s${i}`),
      'Bool',
    );
    const halves = range(size).flatMap((i) => [`(=> s${i} ${via('y', i)})`, `(or s${i} ${via('z', i)})`]);
    const { replies, conflicts } = solve(declarations + switches + assertAll(halves) + goal);
    expect(replies).toEqual(['unsat']);
    expect(conflicts).toBeLessThan(size * size);
  });
});

test('a large distinct holds after the mask bits have run out', () => {
  const groups = range(34).map((group) => range(40).map((i) => `c${group}_${i}`));
  const distincts = groups.map((names) => `(distinct ${names.join(' ')})`);
  const collide = '(assert (or (= c33_0 c33_9) (= c0_1 c0_2) (= c33_4 c33_5)))';
  const script = `${declare(groups.flat())}${assertAll(distincts)}(check-sat)${collide}(check-sat)`;
  expect(solve(script).replies).toEqual(['sat', 'unsat']);
});

describe('with arithmetic', () => {
  const prelude = `(declare-fun f (Int) Int)${declare(['x', 'y'], 'Int')}`;

  test('splits on equalities that no single fact implies', () => {
    const facts = ['(<= 1 x 2)', '(distinct (f x) (f 1))', '(distinct (f x) (f 2))'];
    expect(runScript(`${prelude}${assertAll(facts)}(check-sat)`)).toBe('unsat\n');
    expect(runScript(`${prelude}${assertAll(facts)}(check-sat)`.replaceAll('Int', 'Real'))).toBe('sat\n');
  });

  test('takes up arithmetic when numbers stop being mere names', () => {
    const names = assertAll(['(distinct (f x) (f y) 0 1)', '(distinct x 0)']);
    const script = `${prelude}${names}(check-sat)(assert (< 0 x 2))(check-sat)(assert (< 0 y 2))(check-sat)`;
    expect(runScript(script)).toBe('sat\nsat\nunsat\n');
  });

  test('follows a table through sums without a final check', () => {
    const table = range(12).map((i) => `(= (f ${i}) ${i + 1})`);
    const start = `(or ${range(4)
      .map((i) => `(= x ${i})`)
      .join(' ')})`;
    const goal = '(distinct (f (+ (f (+ (f x) 2)) 1)) (+ x 6))';
    const { replies, finalChecks } = solve(`${prelude}${assertAll([...table, start, goal])}(check-sat)`);
    expect([replies, finalChecks]).toEqual([['unsat'], 0]);
  });
});
