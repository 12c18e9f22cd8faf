import { BOOL, Operator, Sort, TermStore, subterms } from '@dpllt/core';
import { printScript, printShared, readProblem } from '@dpllt/smtlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formulasOf, language, plugins } from './support.js';

const PREAMBLE = '(declare-const ?t Bool)(declare-const x Bool)(declare-fun f (Bool Bool) Bool)';

/** Formulas in which lets and quantifiers hide each other's names. */
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 5, depthSize: 'xlarge' },
    fc.constantFrom('x', '?t'),
    fc.tuple(tie('formula'), tie('formula')).map(([a, b]) => `(f ${a} ${b})`),
    fc.tuple(tie('formula'), tie('formula')).map(([a, b]) => `(let ((?t ${a})) (f ?t ${b}))`),
    fc.tuple(fc.constantFrom('forall', 'exists'), tie('formula')).map(([binder, a]) => `(${binder} ((x Bool)) ${a})`),
  ),
}));

/** The term as a tree, with its bound variables numbered by depth. */
function canonical({ operator, args }, bound = []) {
  if (operator.name === 'exists') return `(exists ${canonical(args[1], [...bound, args[0].operator])})`;
  if (bound.includes(operator)) return `#${bound.lastIndexOf(operator)}`;
  return `(${operator.name}${args.map((arg) => canonical(arg, bound)).join('')})`;
}

test('terms and scripts read back as they were', () => {
  const property = fc.property(formula, formula, (first, second) => {
    const formulas = formulasOf(`${PREAMBLE}(define-const y Bool ${first})`, '(f y y)', `(let ((x y)) ${second})`);
    const expected = formulas.map((term) => canonical(term));
    expect(formulasOf(PREAMBLE, ...formulas.map(printShared)).map((term) => canonical(term))).toEqual(expected);
    const script = printScript(
      formulas.map((term) => ({ formula: term })),
      language,
    );
    expect(formulasOf(script).map((term) => canonical(term))).toEqual(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

test.each([
  ['(f x x)', ''],
  ['(f (exists ((a Bool)) (f a x)) (exists ((b Bool)) (f b x)))', ''],
  ['(f x x)', '(forall ((x Bool)) '],
])('sharing through %s is written once', (step, binder) => {
  const [term] = formulasOf(PREAMBLE, `${binder}${`(let ((x ${step})) `.repeat(60)}x${')'.repeat(binder ? 61 : 60)}`);
  const text = printShared(term);
  expect(text.length).toBeLessThan(10_000);
  expect(subterms(formulasOf(PREAMBLE, text)).size).toBe(subterms([term]).size);
});

test('a script declares what it needs, under names that do not clash', () => {
  const terms = new TermStore();
  const sort = new Sort('Int');
  const constant = (name, range) => terms.apply(new Operator(name, { range }));
  const same = terms.eq(constant('a', sort), constant('a', sort));
  const formula = terms.or([same, constant('and', BOOL), constant('x|y z', BOOL)]);
  const script = printScript([{ formula, name: 'a' }], language);
  expect(script).toBe(`(declare-sort Int!1 0)
(declare-fun a () Int!1)
(declare-fun a!1 () Int!1)
(declare-fun and!1 () Bool)
(declare-fun |x_y z| () Bool)
(assert (! (or (= a a!1) and!1 |x_y z|) :named a!2))
`);
  expect(readProblem(script, plugins).declarations).toHaveLength(4);
});

test('binders that share their variables print with the meaning that they have', () => {
  const step = fc.tuple(fc.nat(3), fc.nat(50), fc.nat(50));
  const property = fc.property(fc.array(step, { minLength: 8, maxLength: 14 }), (steps) => {
    const terms = new TermStore();
    const f = new Operator('f', { domain: [BOOL, BOOL], range: BOOL });
    const pool = ['x', '?t'].map((name) => terms.apply(new Operator(name, { range: BOOL })));
    for (const [kind, i, j] of steps) {
      const [a, b] = [pool.at(-1 - (i % Math.min(3, pool.length))), pool[j % pool.length]];
      pool.push(kind === 0 ? terms.exists([pool[j % 2]], a) : terms.apply(f, [a, b]));
    }
    const formula = pool.at(-1);
    const [direct] = formulasOf(PREAMBLE, printShared(formula));
    const [scripted] = formulasOf(printScript([{ formula }], language));
    expect([canonical(direct), canonical(scripted)]).toEqual([canonical(formula), canonical(formula)]);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});
