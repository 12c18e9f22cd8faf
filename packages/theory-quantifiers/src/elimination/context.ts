import {
  Budget,
  type Outcome,
  Rewriter,
  type Subsolver,
  type Task,
  type Term,
  type TermStore,
  Unsupported,
} from '@dpllt/core';
import { rewriteArithmetic } from '@dpllt/theory-arith';

/** Makes a session that decides quantifier-free arithmetic. */
export type SessionFactory = () => Subsolver;

export type Answer = Exclude<Outcome<unknown>, { status: 'unknown' }>;

/** What the work on one quantified formula shares. */
export class Context {
  private readonly rewriter: Rewriter;

  constructor(
    readonly terms: TermStore,
    readonly createSession: SessionFactory,
    public budget: Budget = new Budget(),
  ) {
    this.rewriter = new Rewriter(terms, [{ rewrite: rewriteArithmetic }]);
  }

  rewrite(term: Term): Term {
    return this.rewriter.rewrite(term);
  }

  /** Checks a session within the budget. Throws if there is no answer. */
  *check(session: Subsolver, assumptions: readonly Term[]): Task<Answer> {
    const outcome = yield* session.checking(assumptions, this.budget.nested());
    this.budget.enforce();
    if (outcome.status === 'unknown') throw new Unsupported(outcome.reason);
    yield;
    return outcome;
  }
}
