import { BOOL, type Model, Operator, type Outcome, type Session, type Term, Undetermined } from '@dpllt/core';
import { printScript } from '@dpllt/smtlib';
import type { Problem } from './messages.js';
import { type Names, type PackedModel, packModel, unpackModel } from './models.js';

/** A session's problem, and the names by which other solvers know its symbols. */
export class Statement<Label = unknown> {
  constructor(
    readonly session: Session<Label>,
    /** The session's assertions, and then any assumptions. */
    readonly formulas: readonly Term[],
    readonly names: Names,
    /** Those of the assertions. */
    private readonly labels: readonly (Label | undefined)[] = [],
  ) {}

  pack(model: Model): PackedModel | undefined {
    return packModel(model, this.names, this.session.language);
  }

  /**
   * Another solver's model, unless it is garbled or breaks a formula. If a formula cannot be evaluated, as a quantified
   * one, a thread `isTrusted` to have verified it; otherwise this throws `Undetermined`.
   */
  verified(packed: PackedModel, isTrusted: boolean): Model | undefined {
    let model: Model;
    try {
      model = unpackModel(packed, this.names, this.session.language);
      if (!isTrusted) this.session.equip(model);
      if (!this.formulas.every((formula) => holds(model, formula, isTrusted))) return undefined;
    } catch (error) {
      if (error instanceof Undetermined) throw error;
      // A value may be past the reader's limits, or of another sort.
      return undefined;
    }
    return this.session.equip(model);
  }

  /** The positions of the formulas that can be part of a core. */
  get tracked(): number[] {
    const { labels } = this;
    return [...this.formulas.keys()].filter((position) => position >= labels.length || labels[position] !== undefined);
  }

  /** Without a core, it blames all that is tracked. */
  refutation(core?: readonly number[]): Extract<Outcome<Label>, { status: 'unsat' }> {
    const { labels } = this;
    const positions = core ?? this.tracked;
    return {
      status: 'unsat',
      labels: positions.filter((position) => position < labels.length).map((position) => labels[position]!),
      assumptions: positions
        .filter((position) => position >= labels.length)
        .map((position) => position - labels.length),
      isCoarse: !core && positions.length > 0,
    };
  }
}

function holds(model: Model, formula: Term, isTrusted: boolean): boolean {
  try {
    return model.evaluate(formula) === true;
  } catch (error) {
    if (isTrusted && error instanceof Undetermined) return true;
    throw error;
  }
}

/**
 * Writes a check down for others. Each of the `cargo` terms becomes the argument of one more assertion. The last
 * argument is for assertions that the session has added to since.
 */
export function pose<Label>(
  session: Session<Label>,
  assumptions: readonly Term[],
  cargo: readonly Term[] = [],
  { assertions, labels }: Pick<Session<Label>, 'assertions' | 'labels'> = session,
): { statement: Statement<Label>; problem: Problem } {
  const { terms, language, plugins } = session;
  const formulas = assertions.concat(assumptions.map((formula) => terms.adopt(formula)));
  const sorts = new Set(cargo.map(({ sort }) => sort));
  const carriers = new Map([...sorts].map((sort) => [sort, new Operator('cargo', { domain: [sort], range: BOOL })]));
  const all = formulas.concat(cargo.map((term) => terms.apply(carriers.get(term.sort)!, [term])));
  const names: Names = { symbols: new Map(), sorts: new Map() };
  const script = printScript(
    all.map((formula) => ({ formula })),
    language,
    names.symbols,
    names.sorts,
  );
  return {
    statement: new Statement(session, formulas, names, labels),
    problem: { script, theories: plugins.map(({ name }) => name) },
  };
}
