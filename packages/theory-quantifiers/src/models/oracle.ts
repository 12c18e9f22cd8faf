import { type Budget, Operator, type Outcome, Rewriter, type Term, TermStore } from '@dpllt/core';
import { rewriteArithmetic } from '@dpllt/theory-arith';
import type { SessionFactory } from '../elimination/context.js';
import type { Workshop } from '../rules/rule.js';
import { Errand, OUT_OF_EFFORT, withEffort } from '../solver/errand.js';

/** Asks subsolvers, and remembers the answers: from one candidate model to the next, most questions are the same. */
export class Oracle implements Workshop {
  /** Questions have a store of their own, which goes with the oracle. */
  readonly terms = new TermStore();
  /** Whether a question has been left open that more effort might answer. */
  lacksEffort = false;
  private readonly rewriter = new Rewriter(this.terms, [{ rewrite: rewriteArithmetic }]);
  private readonly answers = new Map<Term, { outcome: Outcome<unknown>; effort: number }>();
  private readonly unknowns = new Map<Operator, Term>();
  private readonly errand = new Errand<Term, Outcome<unknown>>();

  constructor(private readonly createSession: SessionFactory) {}

  simplify(term: Term): Term {
    return this.rewriter.rewrite(term);
  }

  /** The constant that stands for a bound variable in questions. */
  unknownFor({ operator, sort }: Term): Term {
    if (!this.unknowns.has(operator))
      this.unknowns.set(operator, this.terms.apply(new Operator(operator.name, { range: sort })));
    return this.unknowns.get(operator)!;
  }

  solve(formula: Term, effort: number, budget: Budget): Outcome<unknown> {
    let known = this.answers.get(formula);
    if (!known || (isOutOfEffort(known.outcome) && known.effort < effort)) {
      const outcome = this.errand.run(formula, budget, () => {
        const session = this.createSession();
        session.assert(formula);
        return session.checking([], withEffort(effort, budget));
      });
      // The question may have ended because the check around it has.
      budget.enforce();
      this.answers.set(formula, (known = { outcome, effort }));
    }
    this.lacksEffort ||= isOutOfEffort(known.outcome);
    return known.outcome;
  }
}

function isOutOfEffort(outcome: Outcome<unknown>): boolean {
  return outcome.status === 'unknown' && outcome.reason === OUT_OF_EFFORT;
}
