// Real objectives of non-linear problems. Their optima may be irrational, but all that is reported here is a fraction.
import { type Decided, Interrupt, type Limits, Rational, Series, type Task, type Term } from '@dpllt/core';
import { Irrational, REAL } from '@dpllt/theory-arith';
import type { Cost } from './cost.js';
import type { Search } from './search.js';

/** How close to an irrational value, in binary places, fractions are tried. */
const NEARNESS = [2, 12, 48];
/** The bisection ends when the cost is known this closely. */
const RESOLUTION = Rational.of(1, 2 ** 40);
const HALF = Rational.of(1, 2);

/** Checks whose models give each of some terms a fraction for its value. */
export class FractionSeries<Label> extends Series<Label> {
  constructor(
    private readonly series: Series<Label>,
    private readonly subjects: readonly Term[],
  ) {
    super(series.session, series.remaining());
  }

  override *check(given: readonly Term[], shouldAbort?: Limits['shouldAbort']): Task<Decided<Label>> {
    const { terms } = this.session;
    let assumptions = given;
    let outcome = yield* this.series.check(assumptions, shouldAbort);
    while (outcome.status === 'sat') {
      const { model } = outcome;
      const subject = this.subjects.find((each) => model.evaluate(each) instanceof Irrational);
      if (!subject) break;
      for (const fraction of fractionsNear(model.evaluate(subject) as Irrational)) {
        const pinned = assumptions.concat(terms.eq(subject, terms.value(fraction, REAL)));
        outcome = yield* this.series.check(pinned, shouldAbort);
        if (outcome.status === 'unsat') continue;
        assumptions = pinned;
        break;
      }
      if (outcome.status === 'unsat')
        throw new Interrupt('an objective has an irrational value, and no fraction near it');
    }
    return outcome;
  }
}

function fractionsNear(value: Irrational): Rational[] {
  return NEARNESS.flatMap((bits) =>
    [0n, 1n].map((step) => Rational.from(value.floorAt(bits) + step).div(Rational.of(2 ** bits))),
  );
}

/**
 * Gallops down, and then bisects. Every other guess is the simplest fraction that is still possible, so an optimum that
 * is a fraction gets hit exactly. `isBottomless` is asked before each step down without a floor.
 */
export function* bisect(search: Search, cost: Cost, isBottomless: () => Task<boolean>): Task<'unbounded' | 'optimal'> {
  let floor: Rational | undefined;
  for (let round = 0, stride = Rational.ONE; ; round++, stride = stride.add(stride)) {
    if (!floor && (yield* isBottomless())) return 'unbounded';
    if (!(yield* search.reaches(cost.below(cost.current)))) return 'optimal';
    const { current } = cost;
    if (floor && current.sub(floor).compare(RESOLUTION) < 0) {
      throw new Interrupt('the optimum is irrational, or is not attained: it lies between the value and the bound');
    }
    let guess = current.sub(stride).floor();
    if (floor) guess = round % 2 === 0 ? simplestBetween(floor, current) : floor.add(current).mul(HALF);
    if (!(yield* search.reaches(cost.atMost(guess)))) cost.report((floor = guess));
  }
}

/** The fraction with the least denominator strictly between two others, by continued fractions. */
function simplestBetween(low: Rational, high: Rational): Rational {
  const whole = low.floor();
  if (whole.add(Rational.ONE).compare(high) < 0) return whole.add(Rational.ONE);
  const least = high.sub(whole).inverse();
  const inverse = low.isInteger() ? least.floor().add(Rational.ONE) : simplestBetween(least, low.sub(whole).inverse());
  return whole.add(inverse.inverse());
}
