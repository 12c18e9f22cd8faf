import type { Term } from '@dpllt/core';
import type { Lexer } from '../read/lexer.js';
import type { Script } from './script.js';

export interface Written<T = Term> {
  readonly terms: T[];
  /** The terms as they were written. */
  readonly texts: string[];
}

/** Reads terms up to a closing parenthesis, and that too. */
export function readWritten<T>(input: Lexer, read: () => T): Written<T> {
  const written: Written<T> = { terms: [], texts: [] };
  while (!input.accept(')')) {
    const { start } = input;
    written.terms.push(read());
    written.texts.push(input.echo(start));
  }
  return written;
}

export function readAssumptionList(input: Lexer, script: Script): Written {
  input.open('the list of assumptions');
  return readWritten(input, () => script.readFormula(input));
}

/** For each command that checks: what reads the rest of it, and returns its assumptions. */
export const ASSUMPTION_READERS: Readonly<Record<string, (input: Lexer, script: Script) => Written>> = {
  // Z3 takes assumptions here too, without a list.
  'check-sat': (input, script) => readWritten(input, () => script.readFormula(input)),

  'check-sat-assuming'(input, script) {
    const written = readAssumptionList(input, script);
    input.end();
    return written;
  },

  // The tactic and its parameters are hints, which the solver does without.
  'check-sat-using'(input) {
    do input.skip();
    while (!input.accept(')'));
    return { terms: [], texts: [] };
  },
};

/** A list with an item on each line. */
export function column(items: readonly string[]): string {
  return `(${items.join('\n ')})`;
}
