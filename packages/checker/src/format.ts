// What the writer of a certificate and its checker must agree on. docs/certificates.md describes the format.
import type { Plugin, Term } from '@dpllt/core';
import type { Assertion } from '@dpllt/smtlib';

export const HEADER = 'dpllt-certificate 1';

/** What certificates need of a plugin: its language and its justification. */
export type Signature = Omit<Plugin, 'create'>;

/** Of theories with one name, the last gives the language. The rules of all of them stay. */
export function languageOf(theories: readonly Signature[]): Signature[] {
  const distinct = [...new Map(theories.map((theory) => [theory.name, theory])).values()];
  // The reader asks for a literal from the first on. As in a solver, a user's plugin must be asked before a built-in one.
  const literals = distinct.flatMap(({ name, grammar }) =>
    grammar?.literal ? [{ name, grammar: { literal: grammar.literal.bind(grammar) } }] : [],
  );
  return [...literals.reverse(), ...distinct];
}

/** What a check-sat asks about, in the order in which a certificate states it. */
export function formulasOf(query: { assertions: readonly Assertion[]; assumptions: readonly Term[] }): Term[] {
  return query.assertions.map(({ formula }) => formula).concat(query.assumptions);
}

/** The name of a term's symbol, or of a value of a plugin's sort. */
export function nameOf({ operator, sort, value }: Term): string {
  return value === undefined ? String(operator) : sort.format(value);
}

/** Tells apart symbols that share a name and the sorts of their arguments. */
export function qualifiedNameOf(term: Term): string {
  return `(as ${nameOf(term)} ${term.sort})`;
}
