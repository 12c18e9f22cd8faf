import { BOOL, BoundVariable, type LiveSearch, type Model, Operator, type Outcome, type Session } from '@dpllt/core';
import { type Sort, type SortFamily, type Term, Undetermined, subterms } from '@dpllt/core';
import { printScript, readTerms } from '@dpllt/smtlib';
import type { Problem } from './messages.js';
import { type PackedModel, type Tabled, packModel, unpackModel } from './models.js';

/** The commands that declare a theory's own sorts, whose values cannot be read without them. */
const THEORY_DECLARATIONS = /^\(declare-(?!fun |sort ).*$/gm;

/** How a solver has a problem that others have too. */
export interface Wording {
  /** The formulas of the text that they have read. */
  readonly written: readonly Term[];
  /** The names that it gives to the declared symbols. */
  readonly symbols: ReadonlyMap<Operator, string>;
  readValues(texts: string[]): Term[];
  /** The unknowns that are missing from it, since it is simplified. */
  readonly definitions?: ReadonlyMap<Term, Term>;
}

/** A session's problem, for the exchange of models and cores with other solvers. */
export class Statement<Label = unknown> {
  private cachedTabled: Tabled | undefined = undefined;

  constructor(
    readonly session: Session<Label>,
    /** The session's assertions, and then any assumptions. */
    readonly formulas: readonly Term[],
    readonly wording: Wording,
    /** Those of the assertions. */
    private readonly labels: readonly (Label | undefined)[] = [],
  ) {}

  pack(model: Model): PackedModel | undefined {
    return packModel(model, this.tabled);
  }

  /**
   * Another solver's model, if it can be read and satisfies every formula. A thread `isTrusted` to have verified those
   * that evaluation alone cannot decide, such as quantified ones.
   */
  verified(packed: PackedModel, isTrusted: boolean): Model | undefined {
    const { session, wording } = this;
    try {
      const model = unpackModel(packed, this.tabled, wording.readValues);
      for (const [unknown, definition] of wording.definitions ?? []) model.define(unknown, definition);
      if (!isTrusted) session.equip(model);
      return this.formulas.every((formula) => holds(model, formula, isTrusted)) ? session.equip(model) : undefined;
    } catch {
      // A value may be past the reader's limits, or garbled. Doing without a model is always safe.
      return undefined;
    }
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

  /** A model also chooses what a theory's symbols give where they are undefined, as for a divisor of zero. */
  private get tabled(): Tabled {
    if (this.cachedTabled) return this.cachedTabled;
    const { written, symbols } = this.wording;
    const tabled = new Map([...symbols].filter(([operator]) => !(operator instanceof BoundVariable)));
    const listed = this.session.plugins.flatMap(({ operators = [] }) => operators);
    const used = Array.from(subterms([...written, ...this.formulas]), ({ operator }) => operator);
    for (const operator of new Set([...listed, ...used])) {
      const { isPartial, domain = [], range } = operator.spec;
      const isChosen = isPartial || (operator.isUninterpreted && listed.includes(operator));
      if (isChosen && range) tabled.set(operator, `${operator} (${domain.join(' ')})`);
    }
    return (this.cachedTabled = tabled);
  }
}

function holds(model: Model, formula: Term, isTrusted: boolean): boolean {
  try {
    return model.evaluate(formula) === true;
  } catch (error) {
    if (error instanceof Undetermined) return isTrusted;
    throw error;
  }
}

interface Posing<Label> {
  /** Each of these terms becomes the argument of one more assertion. */
  readonly cargo?: readonly Term[];
  /** For a session that has had more asserted since the check began. */
  readonly before?: Pick<Session<Label>, 'assertions' | 'labels'>;
  /** Write the problem as this search has it. */
  readonly search?: LiveSearch;
}

/** Writes a check down for others. */
export function pose<Label>(
  session: Session<Label>,
  assumptions: readonly Term[],
  { cargo = [], before = session, search }: Posing<Label> = {},
): { statement: Statement<Label>; problem: Problem } {
  const { terms, language, plugins } = session;
  const formulas = before.assertions.concat(assumptions.map((formula) => terms.adopt(formula)));
  const cargoSorts = new Set(cargo.map(({ sort }) => sort));
  const carriers = new Map(
    [...cargoSorts].map((sort) => [sort, new Operator('cargo', { domain: [sort], range: BOOL })]),
  );
  const written = (search?.formulas() ?? formulas).concat(
    cargo.map((term) => terms.apply(carriers.get(term.sort)!, [term])),
  );
  const [symbols, sorts] = [new Map<Operator, string>(), new Map<Sort | SortFamily, string>()];
  const script = printScript(
    written.map((formula) => ({ formula })),
    language,
    symbols,
    sorts,
  );
  const readValues = (texts: string[]): Term[] =>
    readTerms(texts.join('\n'), language, sorts, script.match(THEORY_DECLARATIONS)?.join('\n'));
  const wording = { written, symbols, readValues, definitions: search && new Map(search.definitions) };
  return {
    statement: new Statement(session, formulas, wording, before.labels),
    problem: { script, theories: plugins.map(({ name }) => name) },
  };
}
