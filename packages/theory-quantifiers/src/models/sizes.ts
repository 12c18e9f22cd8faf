import {
  BOOL,
  type Host,
  type Model,
  Operator,
  type Outcome,
  Rational,
  type Sort,
  type Subsolver,
  type Term,
  valueKey,
} from '@dpllt/core';
import { INT, atMost } from '@dpllt/theory-arith';
import type { Axiom } from '../matching/axiom.js';
import type { Assignment } from '../matching/classes.js';
import { spanOf } from '../rules/ranges.js';
import { Errand, OUT_OF_EFFORT, withEffort } from '../solver/errand.js';
import { quantifiedSorts } from './universes.js';

/**
 * An atom of this symbol means that quantifiers range over at most `size` values: no quantified sort has more members,
 * no range of integers is longer, and no recursion goes deeper. It is a predicate, since a constant might be simplified away.
 */
export class SizeLimit extends Operator {
  constructor(readonly size: number) {
    super(`size-limit!${size}`, { domain: [BOOL], range: BOOL });
  }
}

/** Holds the search to a size limit. */
export class Confinement {
  /** What the atom has been said to imply. */
  readonly consequences: Term[] = [];
  private readonly members = new Map<Sort, Term[]>();
  /** The lengths of ranges, and the calls, that have been limited. */
  private readonly limited = new Set<Term>();

  constructor(
    readonly atom: Term,
    private readonly size: number,
  ) {}

  /** Formulas that the atom implies, and that the assignment breaks or does not know of. */
  objectionsTo(
    { relevant, valueOf }: Assignment,
    axioms: readonly Axiom[],
    descents: ReadonlyMap<Term, readonly Term[]>,
    host: Host,
  ): Term[] {
    const { terms } = host;
    const objections: Term[] = [];
    for (const range of axioms.flatMap(({ ranges }) => [...ranges.values()])) {
      const span = spanOf(range).toTerm(INT, terms);
      if (span.value !== undefined || this.limited.has(span)) continue;
      this.limited.add(span);
      objections.push(host.simplify(atMost(span, terms.value(Rational.of(this.size - 1), INT), terms)));
    }
    for (const call of descents.size > 0 ? relevant : []) {
      const conditions = descents.get(call);
      if (!conditions || conditions.length <= this.size || this.limited.has(call)) continue;
      this.limited.add(call);
      objections.push(host.simplify(terms.not(terms.and(conditions))));
    }
    for (const sort of quantifiedSorts(axioms)) {
      const classes = new Map(
        relevant
          .filter((term) => term.sort === sort)
          .reverse()
          .map((term) => [valueKey(valueOf(term)), term]),
      );
      if (classes.size <= this.size) continue;
      if (!this.members.has(sort)) this.members.set(sort, []);
      const members = this.members.get(sort)!;
      for (const member of members) classes.delete(valueKey(valueOf(member)));
      // The members are interchangeable, so each of the first terms needs only one more to choose from.
      for (const term of [...classes.values()].reverse()) {
        if (members.length < this.size) members.push(terms.fresh('member', sort));
        objections.push(terms.or(members.map((member) => terms.eq(term, member))));
      }
    }
    return objections;
  }
}

/** Sizes beyond this are out of reach anyway. */
const MAX_SIZE = 1000;
const MAX_FAILURES = 2;

/**
 * Looks for a model in which quantifiers range over few values, of growing size (Reynolds et al., "Finite model finding
 * in SMT"). It runs in a solver of its own, since matching would swamp it with terms, and its guesses mislead matching.
 */
export class SmallModels {
  model: Model | undefined = undefined;
  private isOver = false;
  private solver: Subsolver | undefined = undefined;
  private limit = new SizeLimit(1);
  private failures = 0;
  private readonly errand = new Errand<SizeLimit, Outcome<unknown>>();

  constructor(private readonly host: Host) {}

  /** Goes on until it has a model, or has spent the effort. */
  advance(effort: number): void {
    const { host } = this;
    const { terms, budget } = host;
    if (!this.solver) {
      this.solver = host.subsolver();
      for (const formula of host.assertions()) this.solver.assert(formula);
    }
    for (const limits = withEffort(effort, budget); !this.isOver;) {
      const { limit, solver } = this;
      const outcome = this.errand.run(limit, budget, () => solver.checking([terms.apply(limit, [terms.true])], limits));
      budget.enforce();
      if (outcome.status === 'unknown' && outcome.reason === OUT_OF_EFFORT) return;
      if (outcome.status === 'sat') this.model = outcome.model;
      const isHopeless =
        outcome.status === 'unknown'
          ? ++this.failures > MAX_FAILURES
          : outcome.status === 'unsat' && outcome.assumptions.length === 0;
      this.isOver = this.model !== undefined || isHopeless || limit.size > MAX_SIZE;
      this.limit = new SizeLimit(limit.size + 1 + (limit.size >> 2));
    }
  }
}
