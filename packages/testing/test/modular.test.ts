import { Int, Solver, array, declareFunction, fromSort, int, runScript, simplify } from 'dpllt';
import { checkCertificate } from 'dpllt/checker';
import { ADD, EQ, IndexedSortFamily, Operator, Rational, Sort } from 'dpllt/plugin';
import { certify } from 'dpllt/proof';
import { checkConformance } from 'dpllt/testing';
import { describe, expect, test } from 'vitest';
import modular, { MOD, PLUS, TIMES, modSort } from '../../../examples/plugins/modular.js';

const options = { theories: [modular] };
const run = (script, plugin = modular, more = {}) =>
  runScript(script, { theories: [plugin], ...more })
    .trim()
    .split('\n');
const declare = (modulus) => `(define-sort M () (_ Mod ${modulus}))
  (declare-const x M) (declare-const y M) (declare-const z M) (declare-const i Int)
  (declare-fun f (M) Int) (declare-const a (Array M Int)) (declare-const b (Array M Int))`;
const filled = (element) => `((as const (Array M Int)) ${element})`;
const NO_ROOT = '(declare-const x (_ Mod 7)) (assert (= (* x x) (_ m3 7))) (check-sat)';

function atomsOf(operators = [PLUS, TIMES]) {
  return ({ terms, pick, constant, integer }) => {
    const sort = MOD.at(4);
    const leaf = () =>
      integer(0, 2) ? constant(pick(['a', 'b']), sort) : terms.value(Rational.from(integer(0, 3)), sort);
    return terms.apply(EQ, [terms.apply(pick(operators), [constant('a', sort), leaf()]), leaf()]);
  };
}

describe('integers modulo n', () => {
  test.each([
    [7, '(assert (= (* x x) 3))'],
    [5, '(assert (distinct (f (+ x y)) (f (+ y x))))'],
    [2, '(assert (distinct (f x) (f y) (f z)))'],
    [5, '(assert (distinct (select (store a (- (- x)) 1) x) 1))'],
    [2, '(assert (= (select a 0) (select b 0))) (assert (= (select a 1) (select b 1))) (assert (distinct a b))'],
    [1, '(assert (distinct x y))'],
  ])('modulo %i, %s has a certificate', (modulus, body) => {
    const literal = (_, array, digit) => `(select ${array} (_ m${digit} 2))`;
    const script = `${declare(modulus)} ${body.replace(/\(select (.) (\d)\)/g, literal)} (check-sat)`;
    expect(run(script, modular, { debug: true })).toEqual(['unsat']);
    expect(checkCertificate(script, certify(script, options).certificate, options).status).toBe('verified');
  });

  test('stores can cover the sort', () => {
    const script = `${declare(2)} (assert (= (store (store ${filled(0)} x 1) y 1) ${filled(1)}))`;
    expect(run(`${script} (check-sat) (check-sat (= x y))`)).toEqual(['sat', 'unsat']);
  });

  test('typed expressions mix with integers, arrays and functions, and read back', () => {
    const M7 = modSort(7);
    const [x, i] = [M7.constant('x'), int('i')];
    const [f, a] = [declareFunction('f', [M7], M7), array('a', M7, Int)];
    const solver = new Solver();
    solver.assert([x.mul(x).eq(2), x.neq(3), f(x).eq(x.neg().add(1n)), a.select(x).eq(i.add(1)), i.mul(2).eq(6)]);
    const { model } = solver.check();
    expect([x, f(x), a.select(4)].map((expr) => model.get(expr))).toEqual([4, 4, 4n]);
    const copy = new Solver(options);
    copy.addSmtLib(solver.toSmtLib());
    expect(copy.check().model.get(x)).toBe(4);
    expect(`${x.add(1).mul(x.neg())} ${simplify(M7.value(5).add(4))}`).toBe('(x + 1) * -x 2');
  });

  test('passes the kit, with nothing unchecked', () => {
    const report = checkConformance(modular, { atom: atomsOf(), runs: 5 });
    expect(report.unchecked).toEqual([]);
    expect(Math.min(report.conflicts, report.solutions)).toBeGreaterThan(3);
  });
});

describe('a name with several meanings', () => {
  const script = `${declare(7)} (assert (= (+ i i) (- 4))) (assert (= (+ x x) (- (_ m1 7)))) (check-sat) (eval i) (eval x)`;

  test.each([
    ['notations', modular],
    ['operators', { ...modular, notation: {} }],
  ])('goes by the arguments, for %s', (_, plugin) => {
    expect(run(script, plugin)).toEqual(['sat', '(- 2)', '(_ m3 7)']);
  });

  test('is faulted by the theory whose sort is there', () => {
    const plugin = { ...modular, notation: {} };
    expect(run(`${declare(7)} (assert (= x (+ x i)))`, plugin)[0]).toContain('+ cannot be applied to ((_ Mod 7) Int)');
    const misuse = '(assert (= 1 (+ 1 "a")))';
    expect(run(misuse, plugin)).toEqual([runScript(misuse).trim()]);
  });

  test('does not take over by converting all arguments', () => {
    const sort = MOD.at(7);
    const plus = new Operator('+', { domain: [sort, sort], range: sort, evaluate: PLUS.spec.evaluate });
    const plugin = { ...modular, notation: {}, operators: [plus] };
    expect(run('(simplify (+ 5 5)) (simplify (+ 5 (_ m5 7)))', plugin)).toEqual(['10', '(_ m3 7)']);
  });

  test('is the later theory’s where both fit', () => {
    const notation = { '*': (args, { terms }) => terms.apply(ADD, args) };
    expect(run('(simplify (* 3 4))', { ...modular, notation })).toEqual(['7']);
  });
});

describe('the kit fails a plugin', () => {
  function failureOf(plugin, atom = atomsOf()) {
    try {
      checkConformance(plugin, { atom, runs: 3 });
    } catch (error) {
      return error.message;
    }
  }

  test.each([
    ['no reader for its values', { grammar: {} }, /printed as \(_ m0 4\), which does not read back/],
    ['no operators', { operators: [], notation: {} }, /the term \([+*] \(_ m.* does not read back/],
    ['no sorts', { sorts: [] }, /\(_ Mod 4\)/],
    ['a notation for the wrong operator', { notation: { '*': modular.notation['+'] } }, /the term \(\* .* is read as/],
    ['a rule that accepts all', { checkLemma: () => true }, /checkLemma accepts .* can all be false/],
    ['a rule that accepts long clauses', { checkLemma: (clause) => clause.length > 1 }, /checkLemma accepts/],
    [
      'a rule that accepts nothing',
      { checkLemma: () => false },
      /checkLemma of the theory 'modular' rejects \{.*\(_ m/,
    ],
  ])('with %s', (_, change, message) => {
    expect(failureOf({ ...modular, ...change })).toMatch(message);
  });

  test.each([
    [undefined, /printed as 0, which is read as 0 of sort Int.* no format/],
    [(value) => `${value} mod 4`, /printed as 0 mod 4, which does not read back/],
  ])('whose format is %s', (format, message) => {
    const sort = new Sort('Single', { defaultValue: () => Rational.ZERO, members: [Rational.ZERO], format });
    const create = (host) => ({
      ...Object.fromEntries(['assert', 'check', 'checkpoint', 'backtrack'].map((name) => [name, () => undefined])),
      claim: (atom, literal) => (atom.operator === EQ && host.addLemma([literal]), false),
      solution: () => new Map(),
    });
    const atom = ({ terms, constant }) => terms.eq(constant('a', sort), constant('b', sort));
    expect(failureOf({ name: 'single', sorts: [sort], create }, atom)).toMatch(message);
  });

  test('that gives terms to addLemma', () => {
    const create = (host) => modular.create({ terms: host.terms, literalOf: (term) => term, addLemma: host.addLemma });
    expect(failureOf({ ...modular, create })).toMatch(/addLemma\(\) was given the term \(= .*literalOf/);
  });

  test('and says that one without a rule is trusted', () => {
    const { unchecked } = checkConformance({ ...modular, checkLemma: undefined }, { atom: atomsOf(), runs: 3 });
    expect(unchecked).toEqual([expect.stringContaining('on trust')]);
  });

  describe.each([
    ['a JavaScript number', () => 2, /evaluate\(\) of \* returns for .* the number 2, which is no value/],
    ['no member', () => Rational.from(9), /evaluate\(\) of \* returns for .* 9, which is not among the members/],
  ])('whose evaluate returns %s', (_, evaluate, message) => {
    function whileBroken(act) {
      const { spec } = TIMES;
      TIMES.spec = { ...spec, evaluate };
      try {
        return act();
      } finally {
        TIMES.spec = spec;
      }
    }

    test('by itself', () => expect(whileBroken(() => failureOf(modular))).toMatch(message));

    test.each(['(= (* x x) 2)', '(distinct (* x x) 2)', '(= (* (_ m3 7) 3) 2)'])('as debug does for %s', (formula) => {
      const script = `${declare(7)} (assert ${formula}) (check-sat)`;
      expect(whileBroken(() => run(script, modular, { debug: true }))[0]).toMatch(message);
    });
  });
});

describe('a stumble gets advice', () => {
  test('a size without members', () => {
    const WORD = new IndexedSortFamily('Word', 1, (width) => ({ size: 2 ** width, defaultValue: () => Rational.ZERO }));
    const plugin = { ...modular, name: 'words', sorts: [WORD] };
    const message = "theory 'words': the domain of (_ Word 1) has a size but no members";
    expect(run('(declare-const a (Array (_ Word 1) Int))', plugin)[0]).toContain(message);
    expect(run('(declare-const a (Array (_ Word 30) Int)) (check-sat)', plugin)).toEqual(['sat']);
    const word = fromSort(WORD.at(1)).constant('w');
    expect(() => new Solver({ theories: [plugin] }).assert(word.eq(word))).toThrow(message);
  });

  test('a forgotten plugin, after which a skipped assertion rules out sat', () => {
    const script = `(push) (declare-const x (_ Mod 7)) (check-sat) (assert (square x)) (check-sat)
      (get-info :reason-unknown) (pop) (assert (square 1)) (check-sat)`;
    const [error, before, , after, reason, , popped] = runScript(script).split('\n');
    expect(error).toMatch(/indexed sort Mod .*--theory.*theories/);
    expect([before, after, popped]).toEqual(['sat', 'unknown', 'sat']);
    expect(reason).toMatch(/unknown symbol square.*indexed sort Mod/);
    const thrown = expect.objectContaining({ name: 'ScriptError', message: expect.stringContaining('--theory') });
    expect(() => checkCertificate(NO_ROOT, certify(NO_ROOT, options).certificate)).toThrow(thrown);
  });

  test.each([
    ['(declare-const e (_ mod 7))', /did you mean Mod\?"/],
    ['(simplify m3)', /as in \(_ m3 7\)"/],
    ['(simplify ((_ m3 7) 1))', /m3 takes 0 arguments/],
  ])('%s', (script, advice) => expect(run(script)[0]).toMatch(advice));

  test.each(['Day', '(_ Mod 7)'])('the sort %s in a solver that lacks it', (sort) => {
    expect(() => new Solver().addSmtLib(`(declare-const x ${sort})`)).toThrow(/^[^;]*new Solver\(\{ theories/);
  });

  test('a wrong operand or sort in the API', () => {
    expect(() => fromSort(MOD)).toThrow('the family Mod: call its .at(n)');
    expect(() => int('i').eq(1).and(1n)).toThrow('not 1n');
  });
});
