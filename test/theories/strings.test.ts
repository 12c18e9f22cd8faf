// Random problems about strings. Old solvers have faults of their own here, so evaluation has the last word: our models
// must pass it, and an unsat is wrong if values pass that were planted, guessed, or found by a peer.
// For a long run: SESSIONS=5000 SEED=7 PEERS=z3,cvc5 npx vitest run test/theories/strings
import { spawnSync } from 'node:child_process';
import { Random } from '@dpllt/sat';
import { expect, it } from 'vitest';
import { createInterpreter } from '../../packages/solver/src/script.js';
import { ON_DEMAND } from '../../packages/solver/src/theories.js';
import { openZ3 } from '../sessions/z3.js';
import { OutOfRange, StringMaker, UNKNOWNS, evaluate, print, unit } from './strings-formulas.js';

const DECLARATIONS = Object.entries(UNKNOWNS)
  .map(([name, sort]) => `(declare-const ${name} ${sort})`)
  .join('');
const GET_VALUES = `(get-value (${Object.keys(UNKNOWNS).join(' ')}))`;
const PEERS = {
  z3: ['-in', '-t:100', '-memory:1000'],
  cvc5: ['--incremental', '--strings-exp', '--produce-models', '--tlimit-per=100', '--force-logic=QF_SLIA'],
};
const BATCH = 40;

const assertionsOf = (formulas) => formulas.map((formula) => `(assert ${print(formula)})`).join('\n');

function readValues(reply) {
  const decode = (text) => text.replace(/""|\\u\{(\w+)\}/g, (_, code) => (code ? unit(parseInt(code, 16)) : '"'));
  const pairs = reply.matchAll(/\((\w) (?:"((?:[^"]|"")*)"|(\d+)|\(- (\d+)\))\)/g);
  return Object.fromEntries(
    Array.from(pairs, ([, name, text, plus, minus]) => [
      name,
      text === undefined ? BigInt(plus ?? `-${minus}`) : decode(text),
    ]),
  );
}

/** Undefined if the evaluator cannot tell. */
function satisfies(formulas, getValues) {
  try {
    const values = getValues();
    if (Object.keys(UNKNOWNS).some((name) => values[name] === undefined || values[name].length > 60)) return undefined;
    return formulas.every((formula) => evaluate(formula, values));
  } catch (error) {
    if (error instanceof OutOfRange) return undefined;
    throw error;
  }
}

/** Plays one problem, with a scope that is checked and popped in half of them. Returns the cores that it found. */
function play(random, tally) {
  const maker = new StringMaker(random);
  const planted = random.below(3) === 0 ? maker.values() : undefined;
  const formulas = (count) =>
    Array.from({ length: count }, () => {
      const formula = maker.tree('B', 2 + random.below(2));
      return planted && satisfies([formula], () => planted) === false ? ['not', formula] : formula;
    });

  let [script, replies] = ['', ''];
  const isPausing = random.below(8) === 0;
  const limits = () => ({ maxSteps: 1200, sliceMs: isPausing ? 0.05 : undefined });
  const interpreter = createInterpreter(
    { write: (reply) => (replies += reply), limits, library: () => ON_DEMAND },
    { simplify: random.below(4) > 0 },
  );
  const send = (text) => {
    [script, replies] = [`${script}${text}\n`, ''];
    interpreter.run(text);
    expect(replies, script).not.toContain('(error');
    return replies.trim();
  };

  const cores = [];
  const check = (all, named = []) => {
    const answer = send('(check-sat)');
    tally[answer]++;
    if (answer === 'sat')
      expect(
        satisfies(all.concat(named), () => readValues(send(GET_VALUES))),
        script,
      ).not.toBe(false);
    if (answer === 'unknown') expect(send('(get-info :reason-unknown)'), script).toMatch(/step limit|over \d+|rounds/);
    if (answer === 'unknown' && process.env.SHOW) console.log(script, replies);
    if (answer !== 'unsat') return;
    const used = send('(get-unsat-core)');
    const core = all.concat(named.filter((_, k) => used.includes(`n${k}`)));
    const guesses = [planted ?? maker.values(), ...Array.from({ length: 30 }, () => maker.values())];
    expect(
      guesses.find((values) => satisfies(core, () => values)),
      script,
    ).toBeUndefined();
    cores.push(core);
  };

  const base = formulas(planted ? 3 + random.below(5) : 1 + random.below(3));
  send(`(set-option :produce-unsat-cores true)${DECLARATIONS}\n${assertionsOf(base)}`);
  if (random.below(2) === 0) {
    const named = formulas(2);
    send(`(push 1)\n${named.map((formula, k) => `(assert (! ${print(formula)} :named n${k}))`).join('\n')}`);
    check(base, named);
    base.push(...formulas(1));
    send(`(pop 1)\n${assertionsOf(base.slice(-1))}`);
  }
  check(base);
  return cores;
}

/** A peer's replies to each problem. One that it dies or hangs on ends a process, and the next takes the rest. */
function askPeer(name, problems) {
  const replies = [];
  while (replies.length < problems.length) {
    const queries = problems
      .slice(replies.length)
      .map((formulas) => `(push 1)${assertionsOf(formulas)}(check-sat)${GET_VALUES}(pop 1)(echo "done")`);
    const input = [DECLARATIONS, ...queries].join('\n');
    const { stdout, error } = spawnSync(name, PEERS[name], {
      input,
      encoding: 'utf8',
      timeout: 2000,
      killSignal: 'SIGKILL',
    });
    if (error?.code === 'ENOENT') throw error;
    replies.push(...stdout.split(/"?done"?\n/).slice(0, queries.length));
  }
  return replies;
}

it('finds no fault in random problems about strings', { timeout: 0 }, async () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const tally = { sat: 0, unsat: 0, unknown: 0 };
  const cores = Array.from({ length: Number(process.env.SESSIONS ?? 100) }, () => play(random, tally)).flat();
  const count = (what) => (tally[what] = (tally[what] ?? 0) + 1);

  for (const name of process.env.PEERS?.split(',') ?? []) {
    for (let start = 0; start < cores.length; start += BATCH) {
      askPeer(name, cores.slice(start, start + BATCH)).forEach((reply, k) => {
        const core = cores[start + k];
        if (!reply.startsWith('sat'))
          return count(reply.startsWith('unsat') ? `confirmed by ${name}` : `left by ${name}`);
        expect(
          satisfies(core, () => readValues(reply)),
          `${name}: ${reply}\n${assertionsOf(core)}`,
        ).not.toBe(true);
        count(`bad models of ${name}`);
      });
    }
  }
  if (process.env.SESSIONS) {
    console.log(tally);
  } else {
    const z3 = await openZ3(process.env.Z3);
    const answers = cores.map((core) => z3.answer(`${DECLARATIONS}${assertionsOf(core)}(check-sat)`, true));
    await z3.close();
    expect(answers).not.toContain('sat');
    expect(answers.filter((answer) => answer === 'unsat').length).toBeGreaterThan(cores.length / 2);
  }
  expect(Math.min(tally.sat, tally.unsat)).toBeGreaterThan(10 * tally.unknown);
});
