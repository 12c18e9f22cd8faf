import { type Model, Rational, type Task, type Term, conjunctsOf } from '@dpllt/core';
import { INT, type LinearSum, atMost, numberOf } from '@dpllt/theory-arith';
import { domainsOf, encodeAtMost, isIndicator } from '@dpllt/theory-lia';
import type { Search } from './search.js';

/** An integer counts as soft constraints, one for each step, if its range has no more steps than this. */
const MAX_STEPS = 4;
/** The effort that may go into making a core smaller, and into each try. */
const SHRINKING = { total: 2e6, each: 2e5 };

export interface SoftConstraint {
  readonly formula: Term;
  /** What it costs to violate. Positive. */
  readonly weight: Rational;
}

/** A cost that is `base` plus the weights of the violated constraints. */
interface Penalty {
  readonly constraints: readonly SoftConstraint[];
  readonly base: Rational;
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
 * Raises a lower bound on the penalty until a model meets it. It needs no arithmetic, so the problem stays in its fragment.
 *
 * This is OLL (Morgado, Dodaro and Marques-Silva, "Core-Guided MaxSAT with Soft Cardinality Constraints"): one member
 * of a core must fail, so its least weight is paid, and a new wish says that no second member does. In every model, the
 * penalty is what has been paid plus the weight of the wishes that fail, counting the weaker ones that they would
 * bring. Heavy wishes go first, and new ones wait for the next model: both bring good models early.
 */
export class CoreSearch {
  private paid = Rational.ZERO;
  private readonly wishes: Wish[];
  /** The wishes that are assumed, which are those of at least this weight that were there at the last model. */
  private active: Wish[] = [];
  private threshold: Rational;
  private paidAtModel: Rational | undefined = undefined;

  constructor(
    private readonly search: Search,
    private readonly penalty: Penalty,
    private readonly onBound: (bound: Rational) => void,
  ) {
    this.wishes = penalty.constraints.map(({ formula, weight }) => ({ formula, weight }));
    this.threshold = heaviest(this.wishes);
    this.activate();
  }

  /** No model costs less. */
  get bound(): Rational {
    return this.penalty.base.add(this.paid);
  }

  /** Goes on until the search's effort reaches a limit. Returns whether the best model has the least penalty. */
  *advance(limit = Infinity): Task<boolean> {
    const { search } = this;
    const { constraints } = this.penalty;
    let penalty = penaltyOf(constraints, search.best);
    while (this.paid.compare(penalty) < 0) {
      const formulas = this.active.map(({ formula }) => formula);
      const answer = search.effort < limit ? yield* search.solve(formulas, limit) : undefined;
      if (!answer) return false;
      if (Array.isArray(answer)) {
        this.relax(yield* this.shrink(answer.map((position) => this.active[position])));
        continue;
      }
      const found = penaltyOf(constraints, answer);
      if (found.compare(penalty) < 0) {
        penalty = found;
        search.improve(answer);
      }
      this.activate();
    }
    return true;
  }

  /** Once it has ended: what just the models of least penalty satisfy. */
  get demands(): Term[] {
    return this.wishes.filter(({ weight }) => !weight.isZero()).map(({ formula }) => formula);
  }

  /** Takes in the new wishes; or if nothing was paid since the last model, the next stratum. */
  private activate(): void {
    const { wishes } = this;
    if (this.paid === this.paidAtModel)
      this.threshold = heaviest(wishes.filter(({ weight }) => weight.compare(this.threshold) < 0)).div(
        Rational.from(2),
      );
    this.paidAtModel = this.paid;
    this.active = wishes.filter(({ weight }) => !weight.isZero() && weight.compare(this.threshold) >= 0);
  }

  /** Drops the members of a core that are soon seen not to matter. A small core makes a small counter, and leaves more. */
  private *shrink(core: Wish[]): Task<Wish[]> {
    const { search } = this;
    const end = search.effort + SHRINKING.total;
    for (let needed = 0; needed < core.length && core.length > 2 && search.effort < end;) {
      const rest = core.toSpliced(needed, 1);
      const answer = yield* search.solve(
        rest.map(({ formula }) => formula),
        search.effort + SHRINKING.each,
      );
      if (Array.isArray(answer)) {
        needed = answer.filter((position) => position < needed).length;
        core = answer.map((position) => rest[position]);
      } else needed++;
    }
    return core;
  }

  private relax(core: readonly Wish[]): void {
    const price = core.map(({ weight }) => weight).reduce((a, b) => (a.compare(b) < 0 ? a : b));
    this.paid = this.paid.add(price);
    const violations = core.map(({ formula }) => this.search.terms.not(formula));
    if (core.length > 1) this.counting(violations, 1).weight = price;
    for (const wish of core) {
      wish.weight = wish.weight.sub(price);
      if (!wish.violations || wish.allowed! + 1 === wish.violations.length) continue;
      wish.weaker ??= this.counting(wish.violations, wish.allowed! + 1);
      wish.weaker.weight = wish.weaker.weight.add(price);
    }
    this.active = this.active.filter(({ weight }) => !weight.isZero() && weight.compare(this.threshold) >= 0);
    this.onBound(this.bound);
  }

  private counting(violations: readonly Term[], allowed: number): Wish {
    const formula = encodeAtMost(violations, allowed, this.search.terms);
    this.wishes.push({ formula, weight: Rational.ZERO, violations, allowed });
    return this.wishes.at(-1)!;
  }
}

/** A sum of choices between two numbers, and of integers with few values, as a constant plus a penalty. */
export function asPenalty({ coefficients, constant }: LinearSum, { formulas, terms }: Search): Penalty | undefined {
  const constraints: SoftConstraint[] = [];
  let base = constant;
  const price = (formula: Term, then: Rational, otherwise: Rational): void => {
    const isWanted = then.compare(otherwise) < 0;
    base = base.add(isWanted ? then : otherwise);
    if (!then.equals(otherwise))
      constraints.push({ formula: isWanted ? formula : terms.not(formula), weight: then.sub(otherwise).abs() });
  };
  let domains: ReturnType<typeof domainsOf> | undefined;
  for (const [leaf, coefficient] of coefficients) {
    if (isIndicator(leaf)) {
      price(leaf.args[0], numberOf(leaf.args[1])!.mul(coefficient), numberOf(leaf.args[2])!.mul(coefficient));
      continue;
    }
    const domain = leaf.sort === INT ? (domains ??= domainsOf(conjunctsOf(formulas, terms))).get(leaf) : undefined;
    if (!domain || domain.most - domain.least > MAX_STEPS) return undefined;
    base = base.add(coefficient.mul(Rational.from(domain.least)));
    for (let value = domain.least; value < domain.most; value++) {
      price(atMost(leaf, terms.value(Rational.from(value), INT), terms), Rational.ZERO, coefficient);
    }
  }
  return { constraints, base };
}

function heaviest(wishes: readonly Wish[]): Rational {
  return wishes.reduce((most, { weight }) => (weight.compare(most) > 0 ? weight : most), Rational.ZERO);
}
