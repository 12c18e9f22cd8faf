import type { Rational, Term } from '@dpllt/core';
import { atMost, below } from '@dpllt/theory-arith';
import type { Search } from './search.js';

/** Why an objective has no least value. */
export type NoOptimum =
  { readonly status: 'unbounded' } | { readonly status: 'not-attained'; readonly bound: Rational };

export type Ending = NoOptimum | { readonly status: 'optimal' };

/** A term to minimise. */
export class Cost {
  constructor(
    private readonly search: Search,
    readonly term: Term,
    /** Passes on a proven lower bound. */
    readonly report: (bound: Rational) => void,
  ) {}

  /** Its value in the best model. */
  get current(): Rational {
    return this.search.best.evaluate(this.term) as Rational;
  }

  atMost(limit: Rational): Term {
    const { terms } = this.search;
    return atMost(this.term, terms.value(limit, this.term.sort), terms);
  }

  below(limit: Rational): Term {
    const { terms } = this.search;
    return below(this.term, terms.value(limit, this.term.sort), terms);
  }
}
