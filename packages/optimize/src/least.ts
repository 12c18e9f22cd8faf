import { Interrupt, Rational, type Task, type Term, subterms } from '@dpllt/core';
import { DeltaRational, INT, Irrational, LinearSum, REAL, isNonlinear, isNumeric } from '@dpllt/theory-arith';
import { Cost, type Ending, type NoOptimum } from './cost.js';
import { bisect } from './curved.js';
import { type Descent, descend, relaxedFloor } from './descent.js';
import { pursueInside } from './inside.js';
import { withoutQuantifiers } from './quantified.js';
import type { Search } from './search.js';
import { CoreSearch, asPenalty } from './soft.js';

export type { NoOptimum };

const TWO = Rational.from(2);

/** The conflicts that the first bold guess may cost. Each guess that is given up raises it by half. */
const FIRST_PATIENCE = 2000;

/** With quantifiers or plugins in the way, a descent need not end. It is given up after this many steps. */
const MAX_BLIND_STEPS = 256;

/**
 * Makes the best model one in which the objective is least, and keeps later models to that value. `onBound` hears of
 * proven lower bounds. The method follows from what the objective is, however it was written:
 *
 * - Where propagation and a relaxation suit the problem, the search itself pursues it.
 * - A weighted count gets a search by cores, in turns with that or alone.
 * - All else is asked for better and better models. Each demand is a bound on the objective itself, so a problem in
 *   difference logic stays there.
 */
export function* findLeast(
  search: Search,
  objective: Term,
  onBound: (bound: Rational) => void = () => {},
): Task<NoOptimum | undefined> {
  const { terms } = search;
  const linear = LinearSum.of(objective);
  if (linear.coefficients.size === 0) return undefined;
  const isWhole = linear.isOverIntegers();
  // Scaled to coprime coefficients, a sum of integers takes whole values only.
  const factor = isWhole ? linear.normalisingFactor().abs() : Rational.ONE;
  const goal = linear.times(factor);
  goal.constant = Rational.ZERO;
  const report = (bound: Rational): void => onBound(bound.div(factor).add(linear.constant));
  const cost = new Cost(search, goal.toTerm(isWhole ? INT : REAL, terms), report);

  const penalty = asPenalty(goal, search);
  if (penalty) report(penalty.base);
  const cores = penalty && search.emphasis !== 'models' ? new CoreSearch(search, penalty, report) : undefined;
  let ending: Ending | 'unsuited' | undefined =
    search.emphasis === 'outside' ? 'unsuited' : yield* pursueInside(search, cost, cores);
  if (ending === 'unsuited' && cores) {
    yield* cores.advance();
    for (const demand of cores.demands) search.require(demand);
    return undefined;
  }
  if (ending === 'unsuited') {
    const minimiser = new Minimiser(search, cost, yield* withoutQuantifiers(search, objective));
    ending = yield* minimiser.run();
  }
  if (ending?.status === 'not-attained') return { ...ending, bound: ending.bound.add(linear.constant) };
  if (ending?.status === 'unbounded') return ending;
  search.require(cost.atMost(cost.current));
  return undefined;
}

class Minimiser {
  private blindSteps = 0;
  /** The numbers in a non-linear problem, whose values may be irrational. A linear one lists none. */
  private readonly numbers: readonly Term[];

  constructor(
    private readonly search: Search,
    private readonly cost: Cost,
    /** The problem without its quantifiers; undefined if they would not go. */
    private readonly formulas: readonly Term[] | undefined,
  ) {
    const all = [...subterms([cost.term, ...(formulas ?? search.formulas)])];
    this.numbers = all.some(isNonlinear) ? all.filter(({ sort }) => isNumeric(sort)) : [];
  }

  *run(): Task<Ending | undefined> {
    const { search, cost } = this;
    const isWhole = cost.term.sort === INT;
    const floor = this.numbers.length === 0 ? yield* relaxedFloor(search, cost.term) : undefined;
    if (floor) cost.report(isWhole ? floor.ceil() : floor);
    return yield* isWhole ? this.overIntegers() : this.overReals();
  }

  /**
   * Gallops down, and bisects once there is a floor. A bold guess near the optimum can be as hard as the final proof,
   * so only a step of one may take as long as it needs: that keeps the models coming.
   */
  private *overIntegers(): Task<NoOptimum | undefined> {
    const { search } = this;
    let floor: Rational | undefined;
    let stride = Rational.ONE;
    let patience = FIRST_PATIENCE;
    let isComplete = true;
    for (let round = 1; !floor?.equals(this.cost.current); round++) {
      const { current } = this.cost;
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
      const isReached = yield* search.reaches(
        this.cost.atMost(target),
        step.equals(Rational.ONE) ? Infinity : patience,
      );
      if (isReached) {
        search.require(this.cost.atMost(this.cost.current));
        if (!floor && !isComplete) this.countBlindStep();
        stride = stride.mul(TWO);
      } else if (isReached === false) {
        floor = target.add(Rational.ONE);
        this.cost.report(floor);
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
  private *overReals(): Task<Ending | undefined> {
    const { search } = this;
    if (this.numbers.length > 0) return { status: yield* bisect(search, this.cost, () => this.isBottomless()) };
    let floor: Rational | undefined;
    for (let stride = Rational.ONE; ; stride = stride.mul(TWO)) {
      const { current } = this.cost;
      const { relaxed, sure, isComplete } = yield* this.descend();
      if (!relaxed) return { status: 'unbounded' };
      if (sure.delta.isZero()) search.require(this.cost.atMost(sure.real));
      if (!isComplete) this.countBlindStep();

      const hoped = floor ?? (isComplete ? relaxed.real : sure.real.sub(stride));
      if (hoped.compare(sure.real) < 0 && (!isComplete || relaxed.real.compare(sure.real) < 0)) {
        const guess = hoped.add(sure.real).div(TWO);
        if (yield* search.reaches(this.cost.atMost(guess))) continue;
        floor = guess;
        this.cost.report(floor);
      }
      if (sure.real.equals(current)) {
        if (!(yield* search.reaches(this.cost.below(current)))) return undefined;
      } else if (!(yield* search.reaches(this.cost.atMost(sure.real)))) {
        if (sure.delta.isZero()) throw new Interrupt('a theory constrains the objective in ways that no formula shows');
        return { status: 'not-attained', bound: sure.real };
      }
    }
  }

  private *descend(): Task<Descent> {
    const { search, formulas } = this;
    const isIrrational = (term: Term): boolean => search.best.evaluate(term) instanceof Irrational;
    if (formulas && !this.numbers.some(isIrrational)) return yield* descend(search, formulas, this.cost.term);
    const here = new DeltaRational(this.cost.current);
    return { relaxed: here, sure: here, isComplete: false };
  }

  private *isBottomless(): Task<boolean> {
    this.countBlindStep();
    return !(yield* this.descend()).relaxed;
  }

  private countBlindStep(): void {
    if (++this.blindSteps > MAX_BLIND_STEPS) throw new Interrupt('the objective keeps improving, with no end in sight');
  }
}

function least(a: Rational, b: Rational): Rational {
  return a.compare(b) < 0 ? a : b;
}
