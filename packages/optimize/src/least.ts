import { Interrupt, Rational, type Task, type Term } from '@dpllt/core';
import { DeltaRational, INT, LinearSum, REAL, atMost, below } from '@dpllt/theory-arith';
import { type Descent, descend } from './descent.js';
import { withoutQuantifiers } from './quantified.js';
import type { Search } from './search.js';

/** Why an objective has no least value. */
export type NoOptimum =
  { readonly status: 'unbounded' } | { readonly status: 'not-attained'; readonly bound: Rational };

const TWO = Rational.from(2);

/** The conflicts that the first bold guess may cost. Each guess that is given up raises it by half. */
const FIRST_PATIENCE = 2000;

/** With quantifiers or plugins in the way, a descent need not end. It is given up after this many steps. */
const MAX_BLIND_STEPS = 256;

/**
 * Makes the best model one in which the objective is least, and keeps later models to that value. Each demand is a
 * bound on the objective itself, so a problem in difference logic stays there.
 */
export function* findLeast(search: Search, objective: Term): Task<NoOptimum | undefined> {
  const { terms } = search;
  const linear = LinearSum.of(objective);
  if (linear.coefficients.size === 0) return undefined;
  const isWhole = linear.isOverIntegers();
  // Scaled to coprime coefficients, a sum of integers takes whole values only.
  const goal = isWhole ? linear.times(linear.normalisingFactor().abs()) : linear;
  if (isWhole) goal.constant = Rational.ZERO;
  const formulas = yield* withoutQuantifiers(search, objective);
  const minimiser = new Minimiser(search, goal.toTerm(isWhole ? INT : REAL, terms), formulas);
  const failure = yield* isWhole ? minimiser.overIntegers() : minimiser.overReals();
  if (!failure) search.require(minimiser.atMost(minimiser.current));
  return failure;
}

class Minimiser {
  private blindSteps = 0;

  constructor(
    private readonly search: Search,
    private readonly objective: Term,
    /** The problem without its quantifiers; undefined if they would not go. */
    private readonly formulas: readonly Term[] | undefined,
  ) {}

  get current(): Rational {
    return this.search.best.evaluate(this.objective) as Rational;
  }

  atMost(limit: Rational): Term {
    const { terms } = this.search;
    return atMost(this.objective, terms.value(limit, this.objective.sort), terms);
  }

  /**
   * Gallops down, and bisects once there is a floor. A bold guess near the optimum can be as hard as the final proof,
   * so only a step of one may take as long as it needs: that keeps the models coming.
   */
  *overIntegers(): Task<NoOptimum | undefined> {
    const { search } = this;
    let floor: Rational | undefined;
    let stride = Rational.ONE;
    let patience = FIRST_PATIENCE;
    let isComplete = true;
    for (let round = 1; !floor?.equals(this.current); round++) {
      const { current } = this;
      let step = stride;
      if (floor) {
        step = least(stride, current.sub(floor).div(TWO).ceil());
      } else if ((round & (round - 1)) === 0) {
        // Far enough down an unbounded problem has only unbounded regions, so a look now and then will find one.
        const descent = yield* this.descend();
        if (!descent.relaxed) return { status: 'unbounded' };
        const promised = current.sub(descent.relaxed.ceil());
        if (promised.compare(step) > 0) step = promised;
        isComplete = descent.isComplete;
      }
      const target = current.sub(step);
      const isReached = yield* search.reaches(this.atMost(target), step.equals(Rational.ONE) ? Infinity : patience);
      if (isReached) {
        search.require(this.atMost(this.current));
        if (!floor && !isComplete) this.countBlindStep();
        stride = stride.mul(TWO);
      } else if (isReached === false) {
        floor = target.add(Rational.ONE);
        stride = step;
      } else {
        patience *= 1.5;
        stride = step.div(TWO.mul(TWO)).ceil();
      }
    }
    return undefined;
  }

  /**
   * Goes to the bottom of one region after another (Sebastiani and Tomasi, "Optimization in SMT with LA(Q) Cost
   * Functions"). Where integers make the regions thin, guesses halfway to a floor take larger steps.
   */
  *overReals(): Task<NoOptimum | undefined> {
    const { search, objective } = this;
    const { terms } = search;
    let floor: Rational | undefined;
    for (let stride = Rational.ONE; ; stride = stride.mul(TWO)) {
      const { current } = this;
      search.require(this.atMost(current));
      const { relaxed, sure, isComplete } = yield* this.descend();
      if (!relaxed) return { status: 'unbounded' };
      if (!isComplete) this.countBlindStep();

      const hoped = floor ?? (isComplete ? relaxed.real : sure.real.sub(stride));
      if (hoped.compare(sure.real) < 0 && (!isComplete || relaxed.real.compare(sure.real) < 0)) {
        const guess = hoped.add(sure.real).div(TWO);
        if (yield* search.reaches(this.atMost(guess))) continue;
        floor = guess;
      }
      if (sure.real.equals(current)) {
        if (!(yield* search.reaches(below(objective, terms.value(current, REAL), terms)))) return undefined;
      } else if (!(yield* search.reaches(this.atMost(sure.real)))) {
        if (sure.delta.isZero()) throw new Interrupt('a theory constrains the objective in ways that no formula shows');
        return { status: 'not-attained', bound: sure.real };
      }
    }
  }

  private *descend(): Task<Descent> {
    if (this.formulas) return yield* descend(this.search, this.formulas, this.objective);
    const here = new DeltaRational(this.current);
    return { relaxed: here, sure: here, isComplete: false };
  }

  private countBlindStep(): void {
    if (++this.blindSteps > MAX_BLIND_STEPS) throw new Interrupt('the objective keeps improving, with no end in sight');
  }
}

function least(a: Rational, b: Rational): Rational {
  return a.compare(b) < 0 ? a : b;
}
