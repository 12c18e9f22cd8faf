import { BOOL, Operator } from '@dpllt/core';
import { expect, test } from 'vitest';
import { LAZY, lazyLibrary } from '../src/lazy.js';
import { createInterpreter } from '../src/script.js';
import { ON_DEMAND } from '../src/theories.js';

test('the command line has the theories that runScript has', async () => {
  expect(await Promise.all(LAZY.map(async ([, load, exported]) => (await load())[exported]))).toEqual(ON_DEMAND);
});

/** Runs a script with theories a and b at hand. Each has the symbols `a.yes` and `yes-a`, or the like. */
function run(script) {
  const loaded = new Set();
  const theory = (name) => {
    const operators = [`${name}.yes`, `yes-${name}`].map((symbol) => new Operator(symbol, { range: BOOL }));
    const plugin = { name, operators };
    return [new RegExp(`^${name}\\.`), () => (loaded.add(name), { plugin }), 'plugin'];
  };
  let replies = '';
  const library = lazyLibrary([theory('a'), theory('b')]);
  const interpreter = createInterpreter({ write: (reply) => (replies += reply), library });
  interpreter.run(script);
  const used = interpreter.session.plugins.map(({ name }) => name).filter((name) => name.length === 1);
  return { loaded: [...loaded].join(''), used: used.join(''), hasError: replies.includes('error') };
}

test.each([
  ['(set-option :foreign 1)(assert (forall ((p Bool)) (! p :foreign 1)))', '', '', false],
  ['(declare-const b.yes Bool)(assert b.yes)', '', '', false],
  ['(assert b.yes)(reset-assertions)', 'b', 'b', false],
  ['(assert yes-b)', 'ab', 'b', false],
  ['(assert mistyped)', 'ab', '', true],
])('%s loads "%s" and uses "%s"', (script, loaded, used, hasError) => {
  expect(run(script)).toEqual({ loaded, used, hasError });
});
