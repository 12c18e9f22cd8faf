// The steps that ask for best models.
import assert from 'node:assert/strict';
import { Rational, int, real } from 'dpllt';
import { exprsOf } from './session.js';
import { tableOf, worldOf } from './worlds.js';

/** The worlds in which each cost in turn is least. */
function bestOf(worlds, costs) {
  return costs.reduce((left, cost) => {
    const least = Math.min(...left.map((world) => cost[world]));
    return left.filter((world) => cost[world] === least);
  }, worlds);
}

/** The table of each group's penalty, in the order of first use. */
function penalties(session) {
  const softs = session.scopes.flatMap(({ soft }) => soft);
  return Array.from(new Set(softs.map(({ group }) => group)), (name) => {
    const members = softs.filter(({ group }) => group === name);
    return tableOf((world) => members.reduce((total, { table, weight }) => total + (table[world] ? 0 : weight), 0));
  });
}

/** Up to two objectives, each with the table of what it makes least. */
function goalsFor(session, dice, call) {
  const goals = dice.some(session.pool.ints, 2).map(({ expr, table }) => {
    const [direction, sign] = dice.pick([
      ['minimize', 1],
      ['maximize', -1],
    ]);
    return { objective: { [direction]: expr }, table, cost: table.map((value) => sign * value) };
  });
  const objectives = goals.map(({ objective }) => objective);
  return { goals, objectives, query: session.query(dice, `${call} [${objectives.map(Object.entries).join('; ')}]`) };
}

export function optimizeEach(session, dice) {
  const { goals, objectives, query } = goalsFor(session, dice, 'optimizeEach');
  const results = session.solver.optimizeEach(objectives, query.options);
  for (const [i, { table, cost }] of goals.entries()) {
    const world = session.judge(results[i], { ...query, worlds: bestOf(query.worlds, [...penalties(session), cost]) });
    if (world !== undefined) assert.deepEqual([results[i].status, results[i].value], ['optimal', BigInt(table[world])]);
  }
}

export function paretoFront(session, dice) {
  const { goals, objectives, query } = goalsFor(session, dice, 'paretoFront');
  if (goals.length === 0) return;
  const worlds = bestOf(query.worlds, penalties(session));
  const pointIn = (world) => goals.map(({ cost }) => cost[world]);
  const points = [...new Map(worlds.map(pointIn).map((point) => [`${point}`, point])).values()];
  const isBeaten = (point) => points.some((other) => other !== point && other.every((cost, i) => cost <= point[i]));
  const found = Array.from(session.solver.paretoFront(objectives, query.options), ({ model }) => worldOf(model));
  assert.ok(found.every((world) => worlds.includes(world)));
  assert.deepEqual(
    found.map(pointIn).map(String).sort(),
    points
      .filter((point) => !isBeaten(point))
      .map(String)
      .sort(),
  );
}

export function optimize(session, dice) {
  const { goals, objectives, query } = goalsFor(session, dice, 'optimize');
  const hint = dice.pick([
    undefined,
    undefined,
    session.found.at(-1)?.model,
    exprsOf(dice.some(session.pool.bools, 2)),
  ]);
  const result = session.solver.optimize(objectives, { ...query.options, hint, onModel: session.fuse.touch });
  const costs = [...penalties(session), ...goals.map(({ cost }) => cost)];
  const world = session.judge(result, { ...query, worlds: bestOf(query.worlds, costs) });
  if (world === undefined) return;
  assert.equal(result.status, 'optimal');
  assert.deepEqual(
    result.value,
    goals.map(({ table }) => BigInt(table[world])),
  );
  assert.ok(result.penalty.equals(Rational.from(penalties(session).reduce((total, table) => total + table[world], 0))));
  session.tally.optimised++;
}

/** Maximises an unknown that only an assumption bounds, if anything does. */
export function maximizeFree(session, dice) {
  const limit = dice.pick(session.pool.ints.slice(0, 5));
  if (!session.ties.has(limit)) session.ties.set(limit, [int('w').le(limit.expr), real('r').lt(limit.expr)]);
  const status = dice.pick(['optimal', 'not-attained', 'unbounded']);
  const query = session.query(dice, `maximize below ${limit.expr}, to be ${status},`);
  if (status !== 'unbounded') query.options.assumptions.push(...session.ties.get(limit));
  const result = session.solver.maximize(status === 'not-attained' ? real('r') : int('w'), query.options);
  const isBeyondArithmetic = session.plugin && status !== 'optimal';
  if (result.status === 'unknown' && isBeyondArithmetic) return;
  const worlds = bestOf(query.worlds, penalties(session));
  if (session.judge(result, { ...query, worlds }) === undefined) return;
  assert.equal(result.status, status);
  const most = Math.max(...worlds.map((world) => limit.table[world]));
  if (status !== 'unbounded') assert.equal(`${status === 'optimal' ? result.value : result.bound}`, `${most}`);
}
