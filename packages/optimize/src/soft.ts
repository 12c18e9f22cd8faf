import { type Model, Rational, type Task, type Term } from '@dpllt/core';
import { encodeAtMost } from '@dpllt/theory-lia/simplify/cardinality';
import type { Search } from './search.js';

export interface SoftConstraint {
  readonly formula: Term;
  /** What it costs to violate. Positive. */
  readonly weight: Rational;
}

/** A soft constraint as the search has reformulated it. */
interface Wish {
  readonly formula: Term;
  weight: Rational;
  /** For one that stands for a core: it says that at most `allowed` of the `violations` hold. */
  readonly violations?: readonly Term[];
  readonly allowed?: number;
  /** The same, with one more allowed. */
  weaker?: Wish;
}

/** The total weight of the constraints that a model violates. */
export function penaltyOf(constraints: readonly SoftConstraint[], model: Model): Rational {
  return constraints.reduce(
    (sum, { formula, weight }) => (model.evaluate(formula) ? sum : sum.add(weight)),
    Rational.ZERO,
  );
}

/**
 * Finds a model of least penalty, and keeps later models to that penalty. It needs no arithmetic, so the problem stays
 * in its fragment.
 *
 * This is OLL (Morgado, Dodaro and Marques-Silva, "Core-Guided MaxSAT with Soft Cardinality Constraints"): one member
 * of a core must fail, so its least weight is paid, and a new wish says that no second member does. In every model, the
 * penalty is what has been paid plus the weight of the wishes that fail, counting the weaker ones that they would
 * bring. Heavy wishes go first, and new ones wait for the next model: both bring good models early.
 */
export function* satisfyMost(search: Search, constraints: readonly SoftConstraint[]): Task<void> {
  const wishes: Wish[] = constraints.map(({ formula, weight }) => ({ formula, weight }));
  const counting = (violations: readonly Term[], allowed: number): Wish => {
    const formula = encodeAtMost(violations, allowed, search.terms);
    wishes.push({ formula, weight: Rational.ZERO, violations, allowed });
    return wishes.at(-1)!;
  };
  const open = (): Wish[] => wishes.filter(({ weight }) => !weight.isZero());

  let penalty = penaltyOf(constraints, search.best);
  let paid = Rational.ZERO;
  let threshold = heaviest(wishes);
  while (paid.compare(penalty) < 0) {
    let active = open().filter(({ weight }) => weight.compare(threshold) >= 0);
    const paidBefore = paid;
    let answer: Model | number[];
    while (Array.isArray((answer = yield* search.solve(active.map(({ formula }) => formula))))) {
      const core = answer.map((position) => active[position]);
      const price = core.map(({ weight }) => weight).reduce((a, b) => (a.compare(b) < 0 ? a : b));
      paid = paid.add(price);
      const violations = core.map(({ formula }) => search.terms.not(formula));
      search.require(search.terms.or(violations));
      if (core.length > 1) counting(violations, 1).weight = price;
      for (const wish of core) {
        wish.weight = wish.weight.sub(price);
        if (!wish.violations || wish.allowed! + 1 === wish.violations.length) continue;
        wish.weaker ??= counting(wish.violations, wish.allowed! + 1);
        wish.weaker.weight = wish.weaker.weight.add(price);
      }
      active = active.filter(({ weight }) => weight.compare(threshold) >= 0);
    }
    const found = penaltyOf(constraints, answer);
    if (found.compare(penalty) < 0) {
      penalty = found;
      search.improve(answer);
    }
    if (paid !== paidBefore) continue;
    threshold = heaviest(wishes.filter(({ weight }) => weight.compare(threshold) < 0)).div(Rational.from(2));
  }
  for (const { formula } of open()) search.require(formula);
}

function heaviest(wishes: readonly Wish[]): Rational {
  return wishes.reduce((most, { weight }) => (weight.compare(most) > 0 ? weight : most), Rational.ZERO);
}
