// One session: random calls on one solver, each held against the worlds.
import assert from 'node:assert/strict';
import { Random } from '@dpllt/core';
import * as changes from './changes.js';
import { BOOM } from './flaky.js';
import * as optimisation from './optimisation.js';
import * as searches from './searches.js';
import { Session } from './session.js';

const COMMONER = [changes.assert, changes.assert, changes.push, changes.pop, changes.pop, searches.check];
const STEPS = [changes, searches, optimisation].flatMap(Object.values).concat(COMMONER);

function diceOf(seed) {
  const random = new Random(seed);
  const dice = {
    below: (count) => random.below(count),
    oneIn: (count) => dice.below(count) === 0,
    pick: (list) => list[dice.below(list.length)],
    some: (list, most) => Array.from({ length: dice.below(most + 1) }, () => dice.pick(list)),
  };
  return dice;
}

async function step(session, dice) {
  for (let i = 0; i < 2; i++) session.pool.grow(dice);
  const take = dice.pick(STEPS);
  if (dice.oneIn(5)) session.fuse.arm(dice.below(dice.pick([3, 30, 300])));
  try {
    await take(session, dice);
  } catch (error) {
    if (!session.fuse.hasBlown || !error.message.includes(BOOM) || error instanceof assert.AssertionError) throw error;
    session.note('  which threw');
    session.tally.thrown++;
  }
  session.fuse.arm(Infinity);
  const { solver, hard, scopes } = session;
  assert.equal(solver.depth, scopes.length - 1);
  assert.ok(solver.assertions.length === hard.length && solver.assertions.every((expr, i) => expr === hard[i].expr));
}

export function createTally() {
  return { sat: 0, unsat: 0, optimised: 0, thrown: 0, aborted: 0, certified: 0 };
}

/** The first seed sets the session up, and each other makes a step. A fault is thrown with the calls that led to it. */
export async function play([first, ...seeds], tally) {
  const session = new Session(diceOf(first), tally);
  try {
    for (const seed of seeds) await step(session, diceOf(seed));
  } catch (error) {
    throw new Error(`${session.log.join('\n')}\n\n${error.stack}`, { cause: error });
  }
}
