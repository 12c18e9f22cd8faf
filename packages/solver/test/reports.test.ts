import { readFileSync, readdirSync } from 'node:fs';
import { runScript } from 'dpllt';
import { expect, test } from 'vitest';

/** The replies that each script's comments call for, on one line. */
const RIGHT = {
  'array-lambda-and-map': 'unsat unsat',
  'block-model': /^(?=.*x 2)(?=.*x 4)(?=.*x 6)(sat \(\(x \d\)\) ){3}unsat$/,
  'booleans-in-sums': 'sat ((a false) (b true) (c true)) unsat',
  'bounded-forall-over-array': 'sat unsat',
  'check-sat-using': 'sat ((x 7) (y 3)) unsat',
  'constant-power-and-rem': 'sat ((x 32) (r 2)) unsat',
  'core-skips-inner-names': 'sat unsat (soaked stays-dry)',
  'difference-logic-wide-distinct': 'sat unsat',
  'div-mod-unit-and-negative-divisor': 'unsat unsat sat',
  'eval-command': 'sat 5 true',
  'floor-of-whole-real': 'sat unsat',
  'forall-one-instance': 'unsat',
  'get-consequences': 'sat (=> towbar diesel) (=> towbar (not sport))',
  'get-value-echoes-the-term': 'sat ((overdrawn true) (balance (- (/ 3.0 8.0))) ((* 8.0 balance) (- 3.0)))',
  'global-definition-survives-reset': 'sat unsat sat',
  'minimal-core-option': 'unsat (low high)',
  'parallel-let-shadowing': 'sat unsat',
  'product-with-ite-of-numbers': 'sat ((bulk false) (qty 17)) unsat',
  'pseudo-boolean-operators': 'sat ((a false) (b false) (c true) (d true)) unsat',
  'quantified-residues-under-push': 'sat unsat',
  'quoted-symbols-are-plain-symbols': 'sat unsat',
  'redefine-after-pop': 'unsat sat',
  'strict-bound-delta-model': 'sat ((signs true) (tied true) (capped true))',
  'two-index-array': 'unsat',
  'unbounded-cone-branching': 'sat',
  'z3-operator-aliases': 'unsat unsat unsat',
  'zero-divisor-is-a-function': 'sat (((div pot 0) 41) ((mod pot 0) (- 6)) ((div pan 0) 8)) unsat',
};

const folder = new URL('reports/', import.meta.url);

test.each(readdirSync(folder))('%s', (file) => {
  const replies = runScript(readFileSync(new URL(file, folder), 'utf8'))
    .trim()
    .replace(/\s+/g, ' ');
  const right = RIGHT[file.replace('.smt2', '')];
  expect(replies).toEqual(right instanceof RegExp ? expect.stringMatching(right) : right);
});
