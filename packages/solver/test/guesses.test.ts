import { Model } from '@dpllt/core';
import { runScript } from 'dpllt';
import { expect, test } from 'vitest';
import { crowded } from '../../parallel/test/scripts.js';

const idle = () => undefined;
const guesser = {
  name: 'guesser',
  isTransparent: true,
  *preprocess(batch) {
    const guess = function* () {
      yield;
      return new Model();
    };
    batch.offer(guess());
    yield;
  },
  create: () => ({
    claim: () => false,
    assert: idle,
    check: idle,
    checkpoint: idle,
    backtrack: idle,
    solution: () => new Map(),
  }),
};

test('a guess that evaluation cannot judge does not end the search', () => {
  const script = `(assert (exists ((n Int)) (= n n))) ${crowded(6, 5)} (check-sat)`;
  expect(runScript(script, { theories: [guesser] })).toBe('unsat\n');
});
