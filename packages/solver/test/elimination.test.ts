import { BOOL, ClauseSimplifier, Random } from '@dpllt/core';
import { expect, test } from 'vitest';
import { createSession } from '../src/strategy.js';

const idle = () => undefined;

function eliminatedBeside(steering) {
  const theory = { claim: () => false, assert: idle, check: idle, checkpoint: idle, backtrack: idle, steering };
  const plugin = { name: 'bystander', create: () => ({ ...theory, solution: () => new Map() }) };
  const session = createSession({ theories: [plugin], sat: { simplifier: ClauseSimplifier, preprocessInterval: 1 } });
  const { terms } = session;
  const random = new Random(1);
  const atoms = Array.from({ length: 120 }, () => terms.fresh('p', BOOL));
  const literals = atoms.flatMap((atom) => [atom, terms.not(atom)]);
  const literal = () => literals[random.below(literals.length)];
  for (let i = 0; i < 360; i++) session.assert(terms.or([literal(), literal(), terms.and([literal(), literal()])]));
  expect(session.check().status).toBe('unsat');
  return session.statistics().eliminatedVariables;
}

test('no variable is eliminated while a theory hears of every literal', () => {
  expect(eliminatedBeside(undefined)).toBeGreaterThan(0);
  expect(eliminatedBeside({ noteClause: idle })).toBe(0);
});
