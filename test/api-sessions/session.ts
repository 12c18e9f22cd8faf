// A solver, what it should hold, and how its answers are judged.
import assert from 'node:assert/strict';
import { Solver } from 'dpllt';
import { Fuse, flakyPlugin } from './flaky.js';
import { Pool } from './pool.js';
import { BOX, tableOf, worldOf, worldsWhere } from './worlds.js';

export const exprsOf = (nodes) => nodes.map(({ expr }) => expr);

export class Session {
  log = [];
  fuse = new Fuse();
  /** What should be in each scope. */
  scopes = [{ hard: [], soft: [] }];
  /** Models that were found, each with its world. */
  found = [];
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
    this.pool = new Pool(this.plugin, dice.oneIn(4));
    for (let i = 0; i < 12; i++) this.pool.grow(dice);
  }

  get hard() {
    return this.scopes.flatMap(({ hard }) => hard);
  }

  note(line) {
    this.log.push(line);
  }

  add(formula, name?) {
    this.note(`assert ${formula.expr}${name ? ` named ${name}` : ''}`);
    this.solver.assert(formula.expr, { name });
    this.scopes.at(-1).hard.push({ ...formula, name });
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
    if (!worlds.includes(world)) assert.fail(`the model is not among the right ones:\n${result.model}`);
    this.found.push({ model: result.model, world });
    for (const earlier of new Set([this.found[0], this.found.at(-1)])) this.judgeValues(earlier);
    return world;
  }

  /** A model evaluates expressions that its solver never met, whatever has happened to that since. */
  judgeValues({ model, world }) {
    for (const { expr, table } of [this.pool.bools.at(-1), this.pool.ints.at(-1)]) {
      if (Number(model.get(expr)) !== table[world]) assert.fail(`${expr} is not ${table[world]} in\n${model}`);
    }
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
}
