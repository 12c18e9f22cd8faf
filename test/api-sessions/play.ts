// One session: random calls on one solver, each held against the worlds.
import assert from 'node:assert/strict';
import { Rational, Solver, SortError, bool, int, or, real, runScript } from 'dpllt';
import { Random } from '@dpllt/core';
import { BOOM, Fuse, flakyPlugin } from './flaky.js';
import { Pool } from './pool.js';
import { BOX, tableOf, worldOf, worldsWhere } from './worlds.js';

const exprsOf = (nodes) => nodes.map(({ expr }) => expr);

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

class Session {
  log = [];
  fuse = new Fuse();
  /** What should be in each scope. */
  scopes = [{ hard: [], soft: [] }];
  /** Assumptions that tie an unbounded objective to a bounded expression, kept so that they are used again. */
  ties = new Map();

  constructor(dice, tally) {
    this.tally = tally;
    const how = dice.pick(['without', 'without', 'passed', 'carried']);
    this.plugin = how === 'without' ? undefined : flakyPlugin(this.fuse);
    const trace = dice.oneIn(3) ? this.fuse.touch : undefined;
    const options = { theories: how === 'passed' ? [this.plugin] : [], seed: dice.below(10), trace };
    this.solver = new Solver(options);
    this.box = dice.oneIn(2) ? [BOX] : [];
    this.note(`plugin: ${how}, seed: ${options.seed}, trace: ${Boolean(trace)}, box assumed: ${this.box.length > 0}`);
    if (this.box.length === 0) this.add({ expr: BOX, table: tableOf(() => 1) });
    this.pool = new Pool(this.plugin);
    for (let i = 0; i < 12; i++) this.pool.grow(dice);
  }

  get hard() {
    return this.scopes.flatMap(({ hard }) => hard);
  }

  note(line) {
    this.log.push(line);
  }

  async step(dice) {
    for (let i = 0; i < 2; i++) this.pool.grow(dice);
    const name = dice.pick(STEPS);
    if (dice.oneIn(5)) this.fuse.arm(dice.below(dice.pick([3, 30, 300])));
    try {
      await this[name](dice);
    } catch (error) {
      if (!this.fuse.hasBlown || !error.message.includes(BOOM) || error instanceof assert.AssertionError) throw error;
      this.note('  which threw');
      this.tally.thrown++;
    }
    this.fuse.arm(Infinity);
    const { solver, hard, scopes } = this;
    assert.equal(solver.depth, scopes.length - 1);
    assert.ok(solver.assertions.length === hard.length && solver.assertions.every((expr, i) => expr === hard[i].expr));
  }

  add(formula, name?) {
    this.note(`assert ${formula.expr}${name ? ` named ${name}` : ''}`);
    this.solver.assert(formula.expr, { name });
    this.scopes.at(-1).hard.push({ ...formula, name });
  }

  assert(dice) {
    // Once the outermost scope is contradictory, the rest of the session would test little.
    const formula = dice.pick(this.pool.bools);
    if (this.scopes.length === 1 && worldsWhere([...this.hard, formula]).length === 0) this.push();
    this.add(formula, dice.oneIn(3) ? dice.pick(['a', 'b', 'x']) : undefined);
  }

  assertIllSorted(dice) {
    const { expr } = dice.pick(this.pool.bools);
    this.note(`assert ${expr}, with one name of two sorts`);
    try {
      this.solver.assert([expr, bool('clash'), int('clash').gt(0)]);
    } catch (error) {
      if (error instanceof SortError) return;
      throw error;
    }
    assert.fail('it was accepted');
  }

  assertSoft(dice) {
    const [formula, weight, group] = [dice.pick(this.pool.bools), 1 + dice.below(3), dice.pick(['g', 'h'])];
    this.note(`assertSoft ${formula.expr}, weight ${weight}, group ${group}`);
    this.solver.assertSoft(formula.expr, { weight, group });
    this.scopes.at(-1).soft.push({ ...formula, weight, group });
  }

  push() {
    this.note('push');
    this.solver.push();
    this.scopes.push({ hard: [], soft: [] });
  }

  pop(dice) {
    const count = Math.min(this.scopes.length - 1, dice.oneIn(4) ? 2 : 1);
    this.note(`pop ${count}`);
    this.solver.pop(count);
    this.scopes.length -= count;
  }

  /** Unrelated work, large enough for the pop to collect terms. */
  churn(dice) {
    const isChecked = dice.oneIn(2);
    const [junk, count] = [int('junk'), isChecked ? 70 : 500];
    this.note(`push, assert ${count} unrelated clauses, ${isChecked ? 'check, ' : ''}pop`);
    this.solver.push();
    try {
      this.solver.assert(Array.from({ length: count }, (_, i) => or(junk.lt(i), junk.gt(i + 1000))));
      if (isChecked) this.solver.check({ assumptions: this.box });
    } finally {
      this.solver.pop();
    }
  }

  /** Random options for a search, and the worlds that it may find. */
  query(dice, call) {
    const assumed = dice.some(this.pool.bools, 2);
    this.note(`${call} assuming [${exprsOf(assumed).join(', ')}]`);
    const options = { assumptions: [...this.box, ...exprsOf(assumed)], timeoutMs: 20_000 };
    return { assumed, options, worlds: worldsWhere([...this.hard, ...assumed]) };
  }

  /** Checks the model or the core of a result. Returns the model's world. */
  judge(result, { assumed, worlds }) {
    assert.equal(result.status === 'unsat', worlds.length === 0, `${result.status} ${result.reason ?? ''}`);
    assert.notEqual(result.status, 'unknown', result.reason);
    this.fuse.arm(Infinity);
    this.tally[result.status === 'unsat' ? 'unsat' : 'sat']++;
    if (result.status === 'unsat') return this.judgeCore(result, assumed);
    const world = worldOf(result.model);
    assert.ok(worlds.includes(world), `the model does not satisfy the problem:\n${result.model}`);
    for (const { expr, table } of [this.pool.bools.at(-1), this.pool.ints.at(-1)]) {
      assert.ok(Number(result.model.get(expr)) === table[world], `${expr} is not ${table[world]} in\n${result.model}`);
    }
    return world;
  }

  judgeCore({ core, failedAssumptions, isMinimal }, assumed) {
    const members = [
      ...core.map((name) => this.hard.filter((formula) => formula.name === name)),
      ...failedAssumptions.map((failed) => assumed.filter(({ expr }) => expr === failed)),
    ];
    const unnamed = this.hard.filter(({ name }) => name === undefined);
    const holds = (chosen) => worldsWhere([...unnamed, ...chosen.flat()]).length > 0;
    assert.ok(!holds(members), `the core [${core}] [${failedAssumptions}] has a model`);
    // The worlds cannot tell whether the box is needed.
    if (!isMinimal || this.box.length > 0) return;
    for (const i of members.keys()) assert.ok(holds(members.toSpliced(i, 1)), `member ${i} of the core is not needed`);
  }

  check(dice) {
    const query = this.query(dice, 'check');
    this.judge(this.solver.check({ ...query.options, minimalCore: dice.oneIn(3) }), query);
  }

  async checkAborted(dice) {
    const query = this.query(dice, 'checkAsync, aborted at some point,');
    let polls = dice.below(8);
    const signal = {
      get aborted() {
        return polls-- <= 0;
      },
    };
    const result = await this.solver.checkAsync({ ...query.options, signal });
    if (result.reason === 'aborted') this.tally.aborted++;
    else this.judge(result, query);
  }

  /** The table of each group's penalty, in the order of first use. */
  penalties() {
    const softs = this.scopes.flatMap(({ soft }) => soft);
    return Array.from(new Set(softs.map(({ group }) => group)), (name) => {
      const members = softs.filter(({ group }) => group === name);
      return tableOf((world) => members.reduce((total, { table, weight }) => total + (table[world] ? 0 : weight), 0));
    });
  }

  optimize(dice) {
    const goals = dice.some(this.pool.ints, 2).map((goal) => ({ ...goal, sign: dice.pick([1, -1]) }));
    const objectives = goals.map(({ expr, sign }) => (sign > 0 ? { minimize: expr } : { maximize: expr }));
    const query = this.query(dice, `optimize [${objectives.map((objective) => Object.entries(objective))}]`);
    const result = this.solver.optimize(objectives, { ...query.options, onModel: this.fuse.touch });
    const costs = [...this.penalties(), ...goals.map(({ table, sign }) => table.map((value) => sign * value))];
    const world = this.judge(result, { ...query, worlds: bestOf(query.worlds, costs) });
    if (world === undefined) return;
    assert.equal(result.status, 'optimal');
    assert.deepEqual(
      result.value,
      goals.map(({ table }) => BigInt(table[world])),
    );
    assert.ok(result.penalty.equals(Rational.from(this.penalties().reduce((total, table) => total + table[world], 0))));
    this.tally.optimised++;
  }

  /** Maximises an unknown that only an assumption bounds, if anything does. */
  maximizeFree(dice) {
    const limit = dice.pick(this.pool.ints.slice(0, 5));
    if (!this.ties.has(limit)) this.ties.set(limit, [int('w').le(limit.expr), real('r').lt(limit.expr)]);
    const status = dice.pick(['optimal', 'not-attained', 'unbounded']);
    const query = this.query(dice, `maximize below ${limit.expr}, to be ${status},`);
    if (status !== 'unbounded') query.options.assumptions.push(...this.ties.get(limit));
    const result = this.solver.maximize(status === 'not-attained' ? real('r') : int('w'), query.options);
    const isBeyondArithmetic = this.plugin && status !== 'optimal';
    if (result.status === 'unknown' && isBeyondArithmetic) return;
    const worlds = bestOf(query.worlds, this.penalties());
    if (this.judge(result, { ...query, worlds }) === undefined) return;
    assert.equal(result.status, status);
    const most = Math.max(...worlds.map((world) => limit.table[world]));
    if (status !== 'unbounded') assert.equal(`${status === 'optimal' ? result.value : result.bound}`, `${most}`);
  }

  solutions(dice) {
    const over = [dice.pick(this.pool.bools), dice.pick(this.pool.ints)];
    const { options, worlds } = this.query(dice, `solutions over [${exprsOf(over).join(', ')}]`);
    const keyIn = (world) => over.map(({ table }) => table[world]).join();
    const found = Array.from(this.solver.solutions(exprsOf(over), options), worldOf);
    assert.ok(found.every((world) => worlds.includes(world)));
    assert.deepEqual(found.map(keyIn).sort(), [...new Set(worlds.map(keyIn))].sort());
  }

  consequences(dice) {
    const over = [...dice.some(this.pool.bools, 3), ...dice.some(this.pool.ints, 2)];
    const query = this.query(dice, `consequences over [${exprsOf(over).join(', ')}]`);
    const result = this.solver.consequences(exprsOf(over), query.options);
    const world = this.judge(result, query);
    if (world === undefined) return;
    const isForced = ({ table }, worlds) => worlds.every((other) => table[other] === table[world]);
    const expected = over.filter((subject) => isForced(subject, query.worlds));
    assert.equal(result.forced.length, expected.length);
    for (const [i, { expr, value, because }] of result.forced.entries()) {
      assert.ok(expr === expected[i].expr && Number(value) === expected[i].table[world]);
      const reasons = query.assumed.filter((assumption) => because.includes(assumption.expr));
      assert.ok(isForced(expected[i], worldsWhere([...this.hard, ...reasons])), `[${because}] do not force ${expr}`);
    }
  }

  roundTrip(dice) {
    const { options, worlds } = this.query(dice, 'toSmtLib');
    const script = this.solver.toSmtLib({ assumptions: options.assumptions });
    this.fuse.arm(Infinity);
    const theories = this.plugin && [this.plugin];
    assert.equal(runScript(script, { theories }), worlds.length > 0 ? 'sat\n' : 'unsat\n', script);
    const reader = new Solver({ theories });
    reader.addSmtLib(script);
    const { status, model } = reader.check();
    assert.ok(worlds.length === 0 ? status === 'unsat' : worlds.includes(worldOf(model)), script);
  }
}

const STEPS = `assert assert assert assertSoft assertIllSorted push push pop pop pop churn check check checkAborted
  optimize maximizeFree solutions consequences roundTrip`.split(/\s+/);

/** The worlds in which each cost in turn is least. */
function bestOf(worlds, costs) {
  return costs.reduce((left, cost) => {
    const least = Math.min(...left.map((world) => cost[world]));
    return left.filter((world) => cost[world] === least);
  }, worlds);
}

export function createTally() {
  return { sat: 0, unsat: 0, optimised: 0, thrown: 0, aborted: 0 };
}

/** The first seed sets the session up, and each other makes a step. A fault is thrown with the calls that led to it. */
export async function play([first, ...seeds], tally) {
  const session = new Session(diceOf(first), tally);
  try {
    for (const seed of seeds) await session.step(diceOf(seed));
  } catch (error) {
    throw new Error(`${session.log.join('\n')}\n\n${error.stack}`, { cause: error });
  }
}
