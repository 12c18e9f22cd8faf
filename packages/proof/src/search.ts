import type {
  Budget,
  Limits,
  Plugin,
  SatOptions,
  SearchObserver,
  Session,
  Step,
  Task,
  Term,
  TermStore,
  Theory,
} from '@dpllt/core';
import { NONE } from './log.js';
import { type Origin, Recorder } from './recorder.js';

export interface SearchSettings {
  readonly simplify: boolean;
  readonly sat: Partial<SatOptions>;
  readonly observer: SearchObserver;
  /** To be applied to each plugin that may ask for a search of its own. */
  adapt(plugin: Plugin): Plugin;
}

const nothing = (): undefined => undefined;

/** A theory that knows nothing. */
const SILENT: Theory = {
  claim: () => false,
  assert: nothing,
  check: nothing,
  checkpoint: nothing,
  backtrack: nothing,
  solution: () => new Map(),
};

/** Writes a clause that has an origin, or else follows from the premises. Undefined leaves it out of later premises. */
export type Transcriber = (
  clause: readonly Term[],
  source: { readonly origin: Origin } | { readonly premises: readonly Step[] },
) => Task<Step | undefined>;

/** A search that simplifies nothing and has no scopes and no guards, so that its record is a refutation. */
export class RecordedSearch {
  readonly terms: TermStore;
  private readonly session: Session<unknown>;
  private recorder!: Recorder;

  /** The theories that are `silenced` keep their language, but add no lemmas. */
  constructor(createSession: (settings: SearchSettings) => Session<unknown>, silenced: readonly string[]) {
    // A search that outgrows its theories starts afresh, and so does the record.
    const observer: SearchObserver = {
      started: (formulaOf) => (this.recorder = new Recorder(this.terms, formulaOf)),
      asserted: (clause, assertion) => this.recorder.asserted(clause, assertion),
      defined: (clause) => this.recorder.defined(clause),
      theoryClause: (clause, theory) => this.recorder.theoryClause(clause, theory),
      learned: (clause) => this.recorder.learned(clause),
      deleted: (clause) => this.recorder.deleted(clause),
    };
    const adapt = (plugin: Plugin): Plugin =>
      silenced.includes(plugin.name) ? { ...plugin, create: () => SILENT } : plugin;
    this.session = createSession({ simplify: false, sat: { simplifier: undefined }, observer, adapt });
    this.terms = this.session.terms;
  }

  /** Refutes formulas, none of them a conjunction, and trims the record. Returns why not, if it cannot. */
  *refute(formulas: readonly Term[], limits: Limits, budget: Budget): Task<string | undefined> {
    for (const formula of formulas) this.session.assert(formula);
    const outcome = yield* this.session.checking([], limits);
    if (outcome.status !== 'unsat') return outcome.status === 'sat' ? 'it is satisfiable' : outcome.reason;
    const { trimmer } = this.recorder;
    return trimmer.empty !== NONE && (yield* trimmer.trim(budget)) ? undefined : 'the record of the search has a gap';
  }

  /** Hands over the clauses that the empty one needs, in order. Returns the step of the empty one. */
  *transcribe(write: Transcriber, budget: Budget): Task<Step | undefined> {
    const { recorder } = this;
    const { trimmer, origins } = recorder;
    const steps = new Int32Array(trimmer.empty + 1);
    for (let clause = 0; clause <= trimmer.empty; clause++) {
      if (!trimmer.log.isNeeded[clause]) continue;
      const origin = origins.get(clause);
      const premises = (trimmer.hints.get(clause) ?? []).map((hint) => steps[hint]).filter((step) => step > 0);
      steps[clause] = (yield* write(recorder.clauseOf(clause), origin ? { origin } : { premises })) ?? 0;
      budget.enforce(16);
      yield;
    }
    return steps[trimmer.empty] || undefined;
  }
}
