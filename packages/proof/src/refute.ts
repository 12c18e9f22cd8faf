import {
  Budget,
  EXISTS,
  Interrupt,
  type Limits,
  type Plugin,
  type SearchObserver,
  type Task,
  type Term,
  Unsupported,
  conjunctsOf,
  subterms,
} from '@dpllt/core';
import { createSession } from '@dpllt/solver/strategy';
import { witnessIn } from './arrays.js';
import { justifier } from './lemmas.js';
import { NONE } from './log.js';
import { Recorder } from './recorder.js';
import { Writer } from './writer.js';

export interface ProofSettings {
  readonly theories?: readonly Plugin[];
  readonly seed?: number;
}

/** The lines that refute a query, or why there are none. */
export type Refutation = { readonly lines: readonly string[] } | { readonly reason: string };

/**
 * Refutes formulas in a search of its own, which simplifies nothing, and has no scopes and no guards. Only the clauses
 * that the empty one needs are written, and only their lemmas are justified: the theories do no work for it as they run.
 */
export function* refuting(
  given: readonly Term[],
  query: number,
  settings: ProofSettings,
  limits: Limits,
): Task<Refutation> {
  if ([...subterms(given)].some(({ operator }) => operator === EXISTS)) return { reason: 'it has quantifiers' };
  const budget = new Budget(limits);
  let recorder!: Recorder;
  // A search that outgrows its theories starts afresh, and so does the record.
  const observer: SearchObserver = {
    started: (formulaOf) => (recorder = new Recorder(session.terms, formulaOf)),
    asserted: (clause, assertion) => recorder.asserted(clause, assertion),
    defined: (clause) => recorder.defined(clause),
    theoryClause: (clause, theory) => recorder.theoryClause(clause, theory),
    learned: (clause) => recorder.learned(clause),
    deleted: (clause) => recorder.deleted(clause),
  };
  const session = createSession({ ...settings, simplify: false, sat: { preprocess: false }, observer });
  const formulas = given.map((formula) => session.terms.adopt(formula));
  try {
    for (const conjunct of conjunctsOf(formulas, session.terms)) session.assert(conjunct);
    const outcome = yield* session.checking([], limits);
    if (outcome.status !== 'unsat') return { reason: outcome.status === 'sat' ? 'it is satisfiable' : outcome.reason };
    const { trimmer } = recorder;
    if (trimmer.empty === NONE || !(yield* trimmer.trim(budget)))
      return { reason: 'the record of the search has a gap' };
    const writer = new Writer(session.terms, formulas, settings.theories ?? []);
    yield* writeSteps(recorder, writer, settings.theories ?? [], budget);
    return { lines: [`query ${query}`].concat(writer.lines) };
  } catch (error) {
    if (error instanceof Interrupt || error instanceof Unsupported) return { reason: error.message };
    throw error;
  }
}

function* writeSteps(recorder: Recorder, writer: Writer, plugins: readonly Plugin[], budget: Budget): Task<void> {
  const { trimmer, origins } = recorder;
  const justify = justifier(writer, plugins, budget);
  for (const [clause, origin] of origins) {
    const witness = origin === 'arrays' ? witnessIn(recorder.clauseOf(clause), writer) : undefined;
    if (witness && !writer.aliases.has(witness[0])) writer.aliases.set(...witness);
  }
  const steps = new Int32Array(trimmer.empty + 1);
  for (let clause = 0; clause <= trimmer.empty; clause++) {
    if (!trimmer.log.isNeeded[clause]) continue;
    const [formulas, origin] = [recorder.clauseOf(clause), origins.get(clause)];
    const premises = trimmer.hints.get(clause)?.map((hint) => steps[hint]);
    if (typeof origin === 'string') steps[clause] = yield* justify(formulas, origin);
    else
      steps[clause] = origin ? writer.step(origin[0], formulas, [origin[1]]) : writer.step('rup', formulas, premises!);
    if (writer.isComplete) return;
    budget.enforce(16);
    yield;
  }
}
