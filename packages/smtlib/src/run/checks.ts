import {
  BOOL,
  type Consequence,
  Interrupt,
  type Limits,
  Series,
  type Session,
  type Task,
  type Term,
  findConsequences,
  minimizeCore,
  quoteSymbol,
} from '@dpllt/core';
import type { Lexer } from '../read/lexer.js';
import type { Command, Interpreter, ScriptOutcome } from './interpreter.js';
import type { NamedAssertion } from './script.js';
import { ASSUMPTION_READERS, type Written, readAssumptionList, readWritten } from './written.js';

/** The last check's refutation. If the solver found it without tracking what it used, it looks for one that does. */
function* refutation(
  input: Lexer,
  script: Interpreter,
  what: string,
): Task<Extract<ScriptOutcome, { status: 'unsat' }>> {
  const outcome = script.outcome(input, 'unsat', what);
  if (!outcome.isCoarse) return outcome;
  const finer = yield* script.session.checking(script.answer!.assumptions.terms, script.limits(), 'step');
  return finer.status === 'unsat' ? finer : outcome;
}

/** Under :minimal-unsat-cores, those of the members that the contradiction with `session()` cannot do without. */
function* needed<Member extends { readonly formula: Term }>(
  members: Member[],
  script: Interpreter,
  session: () => Session<NamedAssertion>,
): Task<Member[]> {
  if (!script.options['minimal-unsat-cores']) return members;
  return (yield* minimizeCore(new Series(session(), script.limits()), members)).core;
}

/** A session with all that the last check took for granted, and none of the named assertions. */
function background(script: Interpreter): Session<NamedAssertion> {
  const session = script.host.createSession(script.options);
  for (const { formula, name } of script.assertions) if (name === undefined) session.assert(formula);
  for (const formula of script.answer!.assumptions.terms) session.assert(formula);
  return session;
}

function printConsequence(consequence: Consequence, assumptions: Written, subjects: Written): string {
  const { position, value } = consequence;
  const premises = consequence.assumptions.toSorted((a, b) => a - b).map((index) => assumptions.texts[index]);
  const premise = premises.length > 1 ? `(and ${premises.join(' ')})` : (premises[0] ?? 'true');
  const text = subjects.texts[position];
  const { sort } = subjects.terms[position];
  return `(=> ${premise} ${sort !== BOOL ? `(= ${text} ${sort.format(value)})` : value ? text : `(not ${text})`})`;
}

/** The commands that solve, or tell why there is no solution. With a spread in it, the checker's bundle would keep it. */
export const CHECK_COMMANDS: Readonly<Record<string, Command>> = {
  'check-sat': (input, script) => script.check(ASSUMPTION_READERS['check-sat'](input, script)),
  'check-sat-assuming': (input, script) => script.check(ASSUMPTION_READERS['check-sat-assuming'](input, script)),
  'check-sat-using': (input, script) => script.check(ASSUMPTION_READERS['check-sat-using'](input, script)),

  *'get-consequences'(input, script) {
    const assumptions = readAssumptionList(input, script);
    input.open('the list of terms to ask about');
    const subjects = readWritten(input, () => script.session.vet(script.readTerm(input)));
    input.end();
    let consequences: Consequence[] = [];
    yield* script.check(assumptions, function* (limits: Limits): Task<ScriptOutcome> {
      try {
        const outcome = yield* findConsequences(new Series(script.session, limits), assumptions.terms, subjects.terms);
        if (outcome.status === 'sat') consequences = outcome.consequences;
        return outcome;
      } catch (error) {
        if (error instanceof Interrupt) return { status: 'unknown', reason: error.message };
        throw error;
      }
    });
    if (script.answer?.outcome.status !== 'sat') return;
    for (const consequence of consequences) script.write(printConsequence(consequence, assumptions, subjects));
  },

  *'get-unsat-core'(input, script) {
    input.end();
    script.requireOption(input, 'produce-unsat-cores');
    const labels = new Set((yield* refutation(input, script, 'unsat core')).labels.map(({ name }) => name));
    const members = script.assertions.filter(({ name }) => name !== undefined && labels.has(name));
    const core = new Set((yield* needed(members, script, () => background(script))).map(({ name }) => name!));
    const names = new Set(members.map(({ name }) => name!).filter((name) => core.has(name)));
    return `(${[...names].map(quoteSymbol).join(' ')})`;
  },

  *'get-unsat-assumptions'(input, script) {
    input.end();
    const used = (yield* refutation(input, script, 'list of unsat assumptions')).assumptions;
    const { terms, texts } = script.answer!.assumptions;
    const members = used.map((position) => ({ position, formula: terms[position] }));
    const core = new Set((yield* needed(members, script, () => script.session)).map(({ position }) => position));
    return `(${texts.filter((_, position) => core.has(position)).join(' ')})`;
  },
};
