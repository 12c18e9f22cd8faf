// The steps that change what a solver holds.
import { fail } from 'node:assert/strict';
import { SortError, bool, int, or } from 'dpllt';
import { worldsWhere } from './worlds.js';

export function assert(session, dice) {
  // Once the outermost scope is contradictory, the rest of the session would test little.
  const formula = dice.pick(session.pool.bools);
  if (session.scopes.length === 1 && worldsWhere([...session.hard, formula]).length === 0) push(session);
  session.add(formula, dice.oneIn(3) ? dice.pick(['a', 'b', 'x']) : undefined);
}

export function assertIllSorted(session, dice) {
  const { expr } = dice.pick(session.pool.bools);
  session.note(`assert ${expr}, with one name of two sorts`);
  try {
    session.solver.assert([expr, bool('clash'), int('clash').gt(0)]);
  } catch (error) {
    if (error instanceof SortError) return;
    throw error;
  }
  fail('it was accepted');
}

export function assertSoft(session, dice) {
  const [formula, weight, group] = [
    dice.pick(session.pool.bools),
    dice.pick([1, 1, 2, 3, 0, -2]),
    dice.pick(['g', 'h']),
  ];
  session.note(`assertSoft ${formula.expr}, weight ${weight}, group ${group}`);
  session.solver.assertSoft(formula.expr, { weight, group });
  session.scopes.at(-1).soft.push({ ...formula, weight, group });
}

export function push(session) {
  session.note('push');
  session.solver.push();
  session.scopes.push({ hard: [], soft: [] });
}

export function pop(session, dice) {
  const count = Math.min(session.scopes.length - 1, dice.oneIn(4) ? 2 : 1);
  session.note(`pop ${count}`);
  session.solver.pop(count);
  session.scopes.length -= count;
}

/** Unrelated work, large enough for the pop to collect terms. */
export function churn(session, dice) {
  const isChecked = dice.oneIn(2);
  const [junk, count] = [int('junk'), isChecked ? 70 : 500];
  session.note(`push, assert ${count} unrelated clauses, ${isChecked ? 'check, ' : ''}pop`);
  session.solver.push();
  try {
    session.solver.assert(Array.from({ length: count }, (_, i) => or(junk.lt(i), junk.gt(i + 1000))));
    if (isChecked) session.solver.check({ assumptions: session.box });
  } finally {
    session.solver.pop();
  }
}
