import { type Limits, type Model, type Outcome, type Session, type Task, type Term, Undetermined } from '@dpllt/core';
import { type Extension, ScriptError, printScript } from '@dpllt/smtlib';
import type { ScriptReply } from './messages.js';
import { type Names, unpackModel } from './models.js';
import { type Brief, type Team, race } from './race.js';

/**
 * `session.checking`, with workers that get the problem as SMT-LIB text. They know the session's
 * plugins by name, and give no answer if one is not built in.
 */
export function checkInParallel<Label>(
  session: Session<Label>,
  assumptions: readonly Term[],
  limits: Limits,
  team: Team,
): Task<Outcome<Label>> {
  return race(session.checking(assumptions, limits), team, () => briefFor(session, assumptions));
}

/** Races each check-sat of a script. */
export function portfolioExtension(threads: number): Extension {
  return {
    check: ({ session, options }, assumptions, limits) =>
      checkInParallel(session, assumptions, limits, { threads, seed: options['random-seed'] }),
  };
}

function briefFor<Label>(session: Session<Label>, assumptions: readonly Term[]): Brief<Outcome<Label>, ScriptReply> {
  const { labels } = session;
  const formulas = session.assertions.concat(assumptions.map((formula) => session.terms.adopt(formula)));
  const names: Names = { symbols: new Map(), sorts: new Map() };
  const script = printScript(
    formulas.map((formula) => ({ formula })),
    session.language,
    names.symbols,
    names.sorts,
  );
  const isAssumption = (position: number): boolean => position >= labels.length;
  const tracked = [...formulas.keys()].filter((position) => isAssumption(position) || labels[position] !== undefined);

  const read = (reply: ScriptReply): Outcome<Label> | undefined => {
    if (reply.status === 'unsat') {
      return {
        status: 'unsat',
        labels: reply.core.filter((position) => !isAssumption(position)).map((position) => labels[position]!),
        assumptions: reply.core.filter(isAssumption).map((position) => position - labels.length),
      };
    }
    try {
      const model = unpackModel(reply.model, names, session.language);
      if (formulas.some((formula) => violates(model, formula))) return undefined;
      return { status: 'sat', model: session.equip(model) };
    } catch (error) {
      // A value may be past the reader's limits.
      if (error instanceof ScriptError) return undefined;
      throw error;
    }
  };
  return { problem: { script, theories: session.plugins.map(({ name }) => name), tracked }, read };
}

/** Checks that the model has come back whole. A quantified formula is taken on the worker's word. */
function violates(model: Model, formula: Term): boolean {
  try {
    return model.evaluate(formula) !== true;
  } catch (error) {
    if (error instanceof Undetermined) return false;
    throw error;
  }
}
