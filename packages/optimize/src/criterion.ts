import { type Model, type Ordering, Rational, type Session, type Task, type Term, type TermStore } from '@dpllt/core';
import { INT, REAL, atMost, below, isNumeric, scale, sum } from '@dpllt/theory-arith';
import { type NoOptimum, findLeast } from './least.js';
import type { Search } from './search.js';
import { type SoftConstraint, penaltyOf } from './soft.js';

/** The weights of soft constraints may have any sign here: a negative one rewards a violation. */
export type Goal =
  | { readonly kind: 'minimize' | 'maximize'; readonly term: Term }
  | { readonly kind: 'soft'; readonly constraints: readonly SoftConstraint[] };

/** A goal of any kind as a cost to push down. Its terms are good until the session's scope is popped. */
export interface Criterion {
  /** That a model costs no more than `cost`, which is the cost of some model. */
  atMost(cost: Rational): Term;
  below(cost: Rational): Term;
  /** The cost, if it is a number. */
  term?(): Term;
  /** Makes the best model one of least cost, and keeps later models to it. `onBound` hears of proven lower bounds. */
  minimise(search: Search, onBound: (cost: Rational) => void): Task<NoOptimum | void>;
}

/** What a goal is worth in a model. */
export function worthOf(goal: Goal, model: Model): Rational {
  return goal.kind === 'soft' ? penaltyOf(goal.constraints, model) : (model.evaluate(goal.term) as Rational);
}

/** Turns a goal's worth into its cost, and back. */
export function oriented(goal: Goal, amount: Rational): Rational {
  return goal.kind === 'maximize' ? amount.neg() : amount;
}

export function costOf(goal: Goal, model: Model): Rational {
  return oriented(goal, worthOf(goal, model));
}

export function canOptimize(term: Term, session: Session<unknown>): boolean {
  return isNumeric(term.sort) || orderingOf(term, session) !== undefined;
}

export function criterionOf(goal: Goal, session: Session<unknown>): Criterion {
  const { terms } = session;
  if (goal.kind === 'soft') return penaltyCriterion(goal.constraints, session);
  const term = session.vet(goal.term);
  const ordering = orderingOf(term, session);
  if (ordering) return orderedCriterion(goal, ordering, terms);
  const cost = goal.kind === 'maximize' ? scale(Rational.MINUS_ONE, term, terms) : term;
  return { ...comparisons(() => cost, terms), minimise: (search, onBound) => findLeast(search, cost, onBound) };
}

function comparisons(termOf: () => Term, terms: TermStore): Omit<Criterion, 'minimise'> {
  const comparing = (relation: typeof atMost) => (cost: Rational) => {
    const term = termOf();
    return relation(term, terms.value(cost, term.sort), terms);
  };
  return { term: termOf, atMost: comparing(atMost), below: comparing(below) };
}

/** A reward for violating a formula is paid at once, and lost again as the price of violating its negation. */
function penaltyCriterion(given: readonly SoftConstraint[], session: Session<unknown>): Criterion {
  const { terms } = session;
  let rewards = Rational.ZERO;
  const constraints = given.flatMap(({ formula, weight }) => {
    const own = session.vet(formula);
    if (weight.sign() < 0) rewards = rewards.add(weight);
    return weight.isZero() ? [] : { formula: weight.sign() < 0 ? terms.not(own) : own, weight: weight.abs() };
  });
  const penalty = (): Term => {
    const sort = constraints.every(({ weight }) => weight.isInteger()) ? INT : REAL;
    const zero = terms.value(Rational.ZERO, sort);
    const prices = constraints.map(({ formula, weight }) => terms.ite(formula, zero, terms.value(weight, sort)));
    return sum([terms.value(rewards, sort), ...prices], terms);
  };
  return {
    ...comparisons(penalty, terms),
    minimise: (search, onBound) => findLeast(search, penalty(), onBound),
  };
}

/** A plugin's whole values in a known range, which bisection narrows. */
function orderedCriterion(goal: Goal, ordering: Ordering, terms: TermStore): Criterion {
  const worthAtMost = (bound: Rational): Term => {
    if (bound.compare(ordering.least) < 0) return terms.false;
    return bound.compare(ordering.greatest) < 0 ? ordering.atMost(bound) : terms.true;
  };
  const isUp = goal.kind === 'maximize';
  const costAtMost = (cost: Rational): Term =>
    isUp ? terms.not(worthAtMost(Rational.MINUS_ONE.sub(cost))) : worthAtMost(cost);
  return {
    atMost: costAtMost,
    below: (cost) => costAtMost(cost.sub(Rational.ONE)),
    *minimise(search, onBound) {
      let floor = isUp ? ordering.greatest.neg() : ordering.least;
      for (onBound(floor); floor.compare(costOf(goal, search.best)) < 0;) {
        const middle = floor.add(costOf(goal, search.best)).div(Rational.from(2)).floor();
        if (yield* search.reaches(costAtMost(middle))) search.require(costAtMost(costOf(goal, search.best)));
        else onBound((floor = middle.add(Rational.ONE)));
      }
      search.require(costAtMost(floor));
    },
  };
}

function orderingOf(term: Term, session: Session<unknown>): Ordering | undefined {
  for (const plugin of session.plugins) {
    const ordering = plugin.ordering?.(term, session.terms);
    if (ordering) return ordering;
  }
  return undefined;
}
