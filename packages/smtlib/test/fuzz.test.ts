import { finish } from '@dpllt/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpreter, parseReply } from './support.js';

const SCRIPT = `(set-option :produce-unsat-cores true) (set-option :produce-assertions true) (set-logic ALL) ; a (comment
(set-info :source |two\r\nlines|) (declare-sort U 0) (declare-sort P 1) (define-sort Q (X) (P X)) (declare-const u (Q U))
(declare-fun f (Real Bool) Real) (declare-const x Real) (declare-const |p q| Bool)
(define-fun g ((a Real)) Bool (let ((b (+ a 1.5))) (< b (f a |p q|) 7))) (push 2)
(define-fun h () Bool (forall ((k Int)) (! ((_ divisible 2) k) :pattern (k))))
(assert (! (=> (g (as x Real)) (distinct u u)) :named n)) (check-sat) (get-model) (get-value (x (g 2))) (get-assignment)
(check-sat-assuming ((g x))) (get-unsat-core) (get-unsat-assumptions) (get-assertions) (pop 1) (echo "a ""b"" c")
(get-info :name) (get-option :timeout) (simplify (- x x)) (reset-assertions) (reset) (exit)`;

const TOKENS = SCRIPT.match(/[()]|\s+|[^\s()]+/g);
const ODDITIES = [
  ...'()|";:#\0\r\n“\ufeff\ud800',
  '()',
  '#xF',
  '-1',
  '1.',
  '__proto__',
  ':named',
  '_',
  'as',
  '(let ())',
];

const edits = fc.array(
  fc.tuple(
    fc.nat(TOKENS.length - 1),
    fc.nat(3),
    fc.oneof(fc.constantFrom('', ...TOKENS), fc.constantFrom(...ODDITIES)),
  ),
  { minLength: 1, maxLength: 4 },
);

const mutants = edits.map((list) => {
  const tokens = TOKENS.slice();
  for (const [at, dropped, token] of list) tokens.splice(at, dropped % 3, token);
  return tokens.join('');
});

function run(chunks) {
  const errors = [];
  const { script, replies } = interpreter({ onError: (error) => errors.push(error) });
  for (const chunk of chunks) finish(script.feed(chunk));
  script.end();
  return { replies, errors };
}

test('the script that is mutated has no error', () => {
  expect(run([SCRIPT]).errors).toEqual([]);
});

test('any text gets well-formed replies and positioned errors', () => {
  const texts = fc.oneof({ arbitrary: mutants, weight: 9 }, { arbitrary: fc.string({ unit: 'binary' }), weight: 1 });
  const property = fc.property(texts, (text) => {
    const { replies, errors } = run([text]);
    replies.forEach(parseReply);
    for (const { position, reason, cause } of errors) {
      const lines = text.slice(0, position.offset).split(/\r\n|\r|\n/);
      if (cause !== undefined || position.offset >= text.length) throw new Error(reason);
      if (position.line !== lines.length || position.column !== lines.at(-1).length + 1) throw new Error(reason);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1200 });
});

test('it makes no difference where the chunks are cut', () => {
  const property = fc.property(mutants, fc.integer({ min: 1, max: 40 }), (text, size) => {
    expect(run(text.match(new RegExp(`[^]{1,${size}}`, 'g'))).replies).toEqual(run([text]).replies);
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});
