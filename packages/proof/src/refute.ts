import type { Signature } from '@dpllt/checker';
import {
  Budget,
  Interrupt,
  type Limits,
  type Session,
  type Task,
  type Term,
  Unsupported,
  conjunctsOf,
} from '@dpllt/core';
import type { TextReader } from '@dpllt/smtlib';
import { Justifier } from './lemmas.js';
import { RecordedSearch, type SearchSettings } from './search.js';
import { Writer } from './writer.js';

/** A solver, with what its theories need for certificates. */
export interface Assembly {
  readonly theories: readonly Signature[];
  createSession(settings: SearchSettings): Session<unknown>;
}

/** A check-sat of a script, counted from 1. */
export interface Question {
  readonly number: number;
  readonly formulas: readonly Term[];
  readonly reader: TextReader;
}

/** The lines that refute a query, or why there are none. */
export type Refutation = { readonly lines: readonly string[] } | { readonly reason: string };

/**
 * Refutes a query in a search of its own. Only the clauses that the empty one needs are written, and only their lemmas
 * are justified: the theories do no work for it as they run.
 */
export function* refuting(question: Question, assembly: Assembly, limits: Limits): Task<Refutation> {
  const budget = new Budget(limits);
  const newSearch = (silenced: readonly string[]): RecordedSearch =>
    new RecordedSearch(assembly.createSession, silenced);
  const search = newSearch([]);
  const { terms } = search;
  const formulas = question.formulas.map((formula) => terms.adopt(formula));
  try {
    const reason = yield* search.refute([...conjunctsOf(formulas, terms)], limits, budget);
    if (reason) return { reason };
    const writer = new Writer(terms, formulas, assembly.theories, question.reader);
    const justifier = new Justifier(writer, assembly.theories, newSearch, budget);
    yield* search.transcribe(function* (clause, source) {
      if (writer.isComplete) return undefined;
      if ('origin' in source) return yield* justifier.justify(clause, source.origin);
      return writer.step('rup', clause, source.premises);
    }, budget);
    return { lines: [`query ${question.number}`].concat(writer.lines) };
  } catch (error) {
    if (error instanceof Interrupt || error instanceof Unsupported) return { reason: error.message };
    throw error;
  }
}
