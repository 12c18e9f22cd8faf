// For a long run: SESSIONS=20000 SEED=7 Z3=z3 npx vitest run test/theories/quantifiers
import { HEADER } from '@dpllt/checker';
import { Random } from '@dpllt/sat';
import { checkCertificate } from 'dpllt/checker';
import { expect, it } from 'vitest';
import { proofExtension } from '../../packages/solver/src/provers.js';
import { createInterpreter } from '../../packages/solver/src/script.js';
import { ON_DEMAND } from '../../packages/solver/src/theories.js';
import { openZ3 } from '../sessions/z3.js';
import { LOGICS, ProblemMaker } from './quantifier-formulas.js';

const STEP_LIMIT = 600;

/** Our model as definitions for Z3. An infinite U becomes the integers. */
function definitionsFor(model, datatypes) {
  const members = /; universe for U:(.*)/.exec(model)?.[1].match(/U_\d+/g);
  const definitions = model.slice(1, -1).replace(/\(as @U_(\d+) U\)/g, members ? 'U_$1' : '$1');
  if (!members) return `(define-sort U () Int)${datatypes}${definitions}`;
  return `(declare-sort U 0)${members.map((member) => `(declare-const ${member} U)`).join('')}
    (assert (forall ((x U)) (or ${members.map((member) => `(= x ${member})`).join(' ')})))
    (assert (distinct ${members.join(' ')}))${datatypes}${definitions}`;
}

/** Z3 does not quite forget a datatype or a recursive function that has been popped, so each question has names of its own. */
let questionCount = 0;
function withNewNames(script) {
  return script.replace(/(?<![\w-])(B|box|unbox|rec)\b/g, `$1_${++questionCount}`);
}

/** A model may define the symbol of a pattern as its argument, which Z3 then refuses. */
const withoutPatterns = (text) => text.replace(/:pattern \(\(\w+ \w+\)\)/g, ':qid q');

/** Z3 crashes on a few of these problems, and then has no opinion. After many questions it is also wrong now and then. */
async function openJudge() {
  let z3 = await openZ3(process.env.Z3);
  const restart = async () => {
    await z3.close();
    z3 = await openZ3(process.env.Z3);
  };
  const ask = async (script, validatesModel) => {
    try {
      return z3.answer(script, validatesModel);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError) && !error.message.endsWith('has ended')) throw error;
      await restart();
      return 'unknown';
    }
  };
  return {
    close: () => z3.close(),
    /** Only a new Z3 may contradict the expected answer. */
    async answer(script, expected) {
      const verdict = await ask(script, expected === 'unsat');
      if (verdict === expected || verdict === 'unknown') return verdict;
      await restart();
      return ask(script, expected === 'unsat');
    },
  };
}

/** Asserts, pushes and pops, and has each answer confirmed: a model by Z3, and unsat by Z3 and by the checker. */
async function play(random, z3, tally) {
  const maker = new ProblemMaker(LOGICS[random.below(LOGICS.length)], random);
  const { datatypes, declarations, definition } = maker;
  const header = `(declare-sort U 0)${datatypes}\n${declarations}\n${definition}`;
  const limits = { maxSteps: STEP_LIMIT, sliceMs: maker.oneIn(8) ? 0.05 : undefined };
  let [script, replies, refutation] = ['', '', undefined];
  const extensions = [proofExtension({}, (made) => (refutation = made))];
  const host = { write: (reply) => (replies += reply), limits: () => limits, extensions, library: () => ON_DEMAND };
  const interpreter = createInterpreter(host, { simplify: !maker.oneIn(6) });
  const fail = (why) => expect.fail(`${why}\n${script}`);
  const send = (text) => {
    [script, replies] = [`${script}${text}\n`, ''];
    interpreter.run(text);
    return replies.includes('(error') ? fail(replies) : replies.trim();
  };
  const asserted = [];
  const assert = () => {
    asserted.push(`(assert ${maker.assertion()})`);
    send(asserted.at(-1));
  };
  const confirm = async (answer, preamble) => {
    const verdict = await z3.answer(
      withNewNames(`${preamble}\n${withoutPatterns(asserted.join('\n'))}\n(check-sat-assuming ())`),
      answer,
    );
    if (verdict === answer) tally.confirmedByZ3++;
    else if (verdict !== 'unknown') fail(`Z3 answers ${verdict}, given\n${preamble}\n\nin`);
  };
  const check = async () => {
    const answer = send('(check-sat)');
    tally[answer]++;
    const model = answer === 'sat' && send('(get-model)');
    // The definition of rec has to come after the model's, which it uses.
    if (model && !model.includes('(rec ')) await confirm(answer, definitionsFor(model, datatypes) + definition);
    if (answer !== 'unsat') return;
    // Z3 finds models for some false formulas with a lambda under a quantifier. There the checker is the only judge.
    if (!maker.logic.lambdas) await confirm(answer, header);
    if (refutation.reason === 'it is satisfiable') fail('the search for a certificate finds a model');
    const verdict = refutation.lines && checkCertificate(script, [HEADER, ...refutation.lines].join('\n'));
    if (verdict?.status === 'rejected') fail(`line ${verdict.line}: ${verdict.reason}\n${refutation.lines.join('\n')}`);
    tally[verdict?.status ?? 'uncertified']++;
  };

  send(header);
  for (let count = 1 + random.below(3); count > 0; count--) assert();
  if (maker.oneIn(4)) {
    send('(push 1)');
    assert();
    await check();
    send('(pop 1)');
    asserted.pop();
  }
  assert();
  await check();
}

it('agrees with Z3 on random problems with quantifiers over functions', { timeout: 0 }, async () => {
  const z3 = await openJudge();
  const [seed, count] = [process.env.SEED ?? 1, process.env.SESSIONS ?? 80].map(Number);
  const tally = { sat: 0, unsat: 0, unknown: 0, confirmedByZ3: 0, verified: 0, trusted: 0, uncertified: 0 };
  try {
    for (let run = 0; run < count; run++) await play(new Random(seed * 1_000_000 + run), z3, tally);
  } finally {
    await z3.close();
  }
  if (process.env.SESSIONS) console.log(tally);
  expect(Math.min(tally.sat, tally.unsat)).toBeGreaterThan(count / 5);
  expect(tally.unknown).toBeLessThan(count / 4);
  expect(tally.verified).toBeGreaterThan(0.8 * tally.unsat);
  expect(tally.confirmedByZ3).toBeGreaterThan(0.8 * (tally.sat + tally.unsat));
});
