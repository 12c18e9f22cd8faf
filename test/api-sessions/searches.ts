// The steps that ask for models.
import assert from 'node:assert/strict';
import { Solver, runScript } from 'dpllt';
import { checkCertificate } from 'dpllt/checker';
import { certify } from 'dpllt/proof';
import { churn } from './changes.js';
import { exprsOf } from './session.js';
import { worldOf, worldsWhere } from './worlds.js';

export function check(session, dice) {
  const query = session.query(dice, 'check');
  session.judge(session.solver.check({ ...query.options, minimalCore: dice.oneIn(3) }), query);
}

export async function checkAborted(session, dice) {
  const query = session.query(dice, 'checkAsync, aborted at some point,');
  let polls = dice.below(8);
  const signal = {
    get aborted() {
      return polls-- <= 0;
    },
  };
  const result = await session.solver.checkAsync({ ...query.options, signal });
  if (result.reason === 'aborted') session.tally.aborted++;
  else session.judge(result, query);
}

export function certified(session, dice) {
  const query = session.query(dice, 'check, with a certificate,');
  const result = session.solver.check({ ...query.options, certify });
  session.judge(result, query);
  if (result.certificate === undefined) return;
  const script = session.solver.toSmtLib({ assumptions: query.options.assumptions });
  const verdict = checkCertificate(script, result.certificate, { theories: session.plugin && [session.plugin] });
  assert.notEqual(verdict.status, 'rejected', verdict.reason);
  session.tally.certified++;
}

export function solutions(session, dice) {
  const over = [dice.pick(session.pool.bools), dice.pick(session.pool.ints)];
  const { options, worlds } = session.query(dice, `solutions over [${exprsOf(over).join(', ')}]`);
  const keyIn = (world) => over.map(({ table }) => table[world]).join();
  const models = session.solver.solutions(exprsOf(over), options);
  if (dice.oneIn(8)) churn(session, dice);
  const found = Array.from(models, worldOf);
  assert.ok(found.every((world) => worlds.includes(world)));
  assert.deepEqual(found.map(keyIn).sort(), [...new Set(worlds.map(keyIn))].sort());
}

export function consequences(session, dice) {
  const over = [...dice.some(session.pool.bools, 3), ...dice.some(session.pool.ints, 2)];
  const query = session.query(dice, `consequences over [${exprsOf(over).join(', ')}]`);
  const result = session.solver.consequences(exprsOf(over), query.options);
  const world = session.judge(result, query);
  if (world === undefined) return;
  const isForced = ({ table }, worlds) => worlds.every((other) => table[other] === table[world]);
  const expected = over.filter((subject) => isForced(subject, query.worlds));
  assert.equal(result.forced.length, expected.length);
  for (const [i, { expr, value, because }] of result.forced.entries()) {
    assert.ok(expr === expected[i].expr && Number(value) === expected[i].table[world]);
    const reasons = query.assumed.filter((assumption) => because.includes(assumption.expr));
    assert.ok(isForced(expected[i], worldsWhere([...session.hard, ...reasons])), `[${because}] do not force ${expr}`);
  }
}

export function roundTrip(session, dice) {
  const { options, worlds } = session.query(dice, 'toSmtLib');
  const script = session.solver.toSmtLib({ assumptions: options.assumptions });
  session.fuse.arm(Infinity);
  const theories = session.plugin && [session.plugin];
  assert.equal(runScript(script, { theories }), worlds.length > 0 ? 'sat\n' : 'unsat\n', script);
  const reader = new Solver({ theories: session.pool.theories });
  reader.addSmtLib(script);
  const { status, model } = reader.check();
  assert.ok(worlds.length === 0 ? status === 'unsat' : worlds.includes(worldOf(model)), script);
}
