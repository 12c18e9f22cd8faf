// A model-based tester, after CaDiCaL's Mobical: plays a session on the solver and on a plain list of scopes, and has
// every answer confirmed.
import { HEADER } from '@dpllt/checker';
import { Random } from '@dpllt/sat';
import fc from 'fast-check';
import { checkCertificate } from 'dpllt/checker';
import { proofExtension } from '../../packages/solver/src/provers.js';
import { createInterpreter } from '../../packages/solver/src/script.js';
import { ON_DEMAND } from '../../packages/solver/src/theories.js';
import { sessionsOf } from './commands.js';
import { FormulaMaker, functionsOf, sortsOf } from './formulas.js';
import { openZ3 } from './z3.js';

const STEP_LIMIT = 100_000;

/** Our solver as a function from commands to replies. */
function openSolver(settings, limits, extensions = []) {
  let replies = '';
  const write = (reply) => (replies += reply);
  const interpreter = createInterpreter({ write, limits, extensions, library: () => ON_DEMAND }, settings);
  return (text) => {
    replies = '';
    interpreter.run(text);
    return replies.trim();
  };
}

class Player {
  script = [];
  scopes = [{ constants: [], assertions: [] }];
  nameCount = 0;

  constructor(session, logic, z3, tally) {
    Object.assign(this, { session, z3, tally, logic });
    this.stepLimit = this.fullLimit = logic.stepLimit ?? STEP_LIMIT;
    const limits = () => ({ maxSteps: this.stepLimit, sliceMs: session.isPausing ? 0.05 : undefined });
    const prover = proofExtension({}, (refutation) => (this.refutation = refutation));
    this.solver = openSolver({ seed: session.seed, sat: session.sat, simplify: !session.isUnsimplified }, limits, [
      prover,
    ]);
    const declare = ([name, [domain, range]]) => `(declare-fun ${name} (${domain.join(' ')}) ${range})`;
    this.header = ['(declare-sort U 0)', ...(logic.declarations ?? []), ...functionsOf(this.logic).map(declare)].join(
      '\n',
    );
    this.send(`(set-option :produce-unsat-cores true)\n(set-option :produce-unsat-assumptions true)\n${this.header}`);
    for (const sort of sortsOf(this.logic)) for (let i = 0; i < 3; i++) this.declareConstant(sort);
  }

  get constants() {
    return this.scopes.flatMap((scope) => scope.constants);
  }

  get assertions() {
    return this.scopes.flatMap((scope) => scope.assertions);
  }

  fail(why) {
    throw new Error(`${why}\n${this.script.join('\n')}`);
  }

  send(text) {
    this.script.push(text);
    const reply = this.solver(text);
    if (reply.includes('(error')) this.fail(reply);
    return reply;
  }

  play(command) {
    const Maker = this.logic.Maker ?? FormulaMaker;
    const maker = new Maker(this.logic, this.constants, this.session.isHuge, new Random(command.seed));
    const { kind } = command;
    if (kind === 'assert') this.assert(maker.formula(command.depth), command.isNamed);
    else if (kind === 'crowd') this.assert(maker.clauses(command.size), false);
    else if (kind === 'declare') this.declareConstant(maker.pick(sortsOf(this.logic)));
    else if (kind === 'assume') this.check([maker.formula(1), maker.formula(2)]);
    else if (kind === 'check' || kind === 'abort') this.check([], command.steps);
    else if (kind === 'push') this.scopes.push({ constants: [], assertions: [] });
    else if (this.scopes.length === 1) return;
    else this.scopes.pop();
    if (kind === 'push' || kind === 'pop') this.send(`(${kind} 1)`);
  }

  declareConstant(sort) {
    // Names come back after a pop, with other sorts.
    const name = `c${this.constants.length}`;
    this.scopes.at(-1).constants.push({ name, sort });
    this.send(`(declare-const ${name} ${sort})`);
    if (this.logic.bounded && sort === 'Int')
      this.assert(`(<= 0 ${name} ${1 + (this.constants.length % 2) * 2})`, false);
  }

  assert(formula, isNamed) {
    const name = isNamed ? `n${this.nameCount++}` : undefined;
    this.scopes.at(-1).assertions.push({ formula, name });
    this.send(`(assert ${name ? `(! ${formula} :named ${name})` : formula})`);
  }

  /** A script of its own that asserts the formulas. */
  problemOf(formulas) {
    const declarations = this.constants.map(({ name, sort }) => `(declare-const ${name} ${sort})`);
    return [this.header, ...declarations, ...formulas.map((formula) => `(assert ${formula})`), '(check-sat)'].join(
      '\n',
    );
  }

  check(assumed, steps = this.fullLimit) {
    const names = assumed.map(() => `a${this.nameCount++}`);
    names.forEach((name, i) => this.send(`(define-fun ${name} () Bool ${assumed[i]})`));
    if (steps < this.fullLimit) this.script.push(`; within ${steps} steps:`);
    this.stepLimit = steps;
    const answer = this.send(assumed.length > 0 ? `(check-sat-assuming (${names.join(' ')}))` : '(check-sat)');
    this.stepLimit = this.fullLimit;
    if (answer === 'sat') this.confirmModel([...this.assertions.map(({ formula }) => formula), ...assumed]);
    else if (answer === 'unsat') this.confirmCore(assumed.map((formula, i) => ({ formula, name: names[i] })));
    else if (!this.send('(get-info :reason-unknown)').includes('step limit')) this.fail('unknown, and not for a limit');
    if (answer === 'unsat') this.confirmCertificate(steps < this.fullLimit);
    const outcome = answer !== 'unknown' ? answer : steps < this.fullLimit ? 'aborted' : 'tooHard';
    this.tally[outcome]++;
  }

  confirmModel(formulas) {
    const truth = this.send(`(get-value ((and true ${formulas.join(' ')})))`);
    if (!/ true\)\s*\)$/.test(truth)) this.fail('the model does not satisfy the assertions');
    const plain = this.constants.filter(({ sort }) => sort !== 'U' && !sort.startsWith('(Array'));
    const pins = plain.map(({ name }) => `(= ${this.solver(`(get-value (${name}))`).slice(2, -1)}`);
    this.askZ3(this.problemOf([...formulas, ...pins]), 'sat');
  }

  confirmCore(assumed) {
    const reply = this.send('(get-unsat-core)') + (assumed.length > 0 ? this.send('(get-unsat-assumptions)') : '');
    const used = new Set(reply.match(/\w+/g));
    const core = [...this.assertions, ...assumed].filter(({ name }) => name === undefined || used.has(name));
    const problem = this.problemOf(core.map(({ formula }) => formula));
    const again = openSolver({}, () => ({ maxSteps: this.fullLimit }))(problem);
    if (again !== 'unsat' && again !== 'unknown') this.fail(`solving the core again gives ${again}`);
    this.askZ3(problem, 'unsat');
  }

  /** The checker reads the whole session so far, and must find the last check in it. */
  confirmCertificate(isCutShort) {
    const { lines, reason } = this.refutation;
    if (reason === 'it has quantifiers' && this.logic.quantifiers) return;
    if (reason === 'step limit') return void (isCutShort || this.tally.uncertified++);
    if (reason !== undefined) this.fail(`no certificate: ${reason}`);
    const certificate = [HEADER, ...lines].join('\n');
    const verdict = checkCertificate(this.script.join('\n'), certificate);
    if (verdict.status === 'rejected') this.fail(`line ${verdict.line}: ${verdict.reason}, in\n${certificate}\n\nfor`);
    if (verdict.refuted[0] !== verdict.queryCount) this.fail('the certificate is about another check');
    this.tally[verdict.status]++;
  }

  askZ3(problem, expected) {
    let answer = this.z3(problem);
    // Z3 is now and then wrong too, and then finds that its own model is invalid.
    if (answer === 'sat' && expected === 'unsat') answer = this.z3(problem, true);
    if (answer === expected) this.tally.confirmedByZ3++;
    else if (answer !== 'unknown') this.fail(`Z3 answers ${answer} to\n${problem}\n\nin the session`);
  }
}

const createTally = () => ({
  sessions: 0,
  sat: 0,
  unsat: 0,
  aborted: 0,
  tooHard: 0,
  confirmedByZ3: 0,
  verified: 0,
  trusted: 0,
  uncertified: 0,
});

/**
 * Plays random sessions in the logics, and returns what happened. Throws an error with the session's script at the first
 * fault. `forZ3` may reword a script for the judge. For a long run: SESSIONS=100000 SEED=7 Z3=z3 npx vitest run PATH
 */
export async function playSessions(logics, count, forZ3 = (script) => script) {
  const z3 = await openZ3(process.env.Z3);
  const judge = (script, validatesModel) => z3.answer(forZ3(script), validatesModel);
  const tally = createTally();
  const isPlayedRight = fc.property(sessionsOf(logics), (session) => {
    const player = new Player(session, logics[session.logic], judge, tally);
    for (const command of [...session.commands, { kind: 'check', seed: 0 }]) player.play(command);
    tally.sessions++;
  });
  try {
    const [seed, numRuns] = [process.env.SEED ?? 1, process.env.SESSIONS ?? count].map(Number);
    fc.assert(isPlayedRight, { seed, numRuns, includeErrorInReport: true });
  } finally {
    await z3.close();
  }
  if (process.env.SESSIONS) console.log(tally);
  return tally;
}
