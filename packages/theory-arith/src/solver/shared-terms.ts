import { type Integer, Rational, type Term, TermSet, lcm } from '@dpllt/core';
import { sideOf } from './simplex/bounds.js';
import { DeltaRational, ROUGH_DELTA } from './simplex/delta.js';
import { roomTowards } from './simplex/optimize.js';
import type { Simplex } from './simplex/simplex.js';
import { LinearSum } from '../language/linear.js';
import type { Scaled, Variables } from './variables.js';

/** How many of the variables that a shared term depends on are tried for room. */
const ATTEMPTS = 3;

/**
 * The numeric arguments of other theories' symbols. Two of them with one value make the engine split on their equality,
 * so they are kept apart where the bounds allow it (de Moura and Bjørner, "Model-based Theory Combination").
 */
export class SharedTerms {
  private readonly isKnown = new TermSet();
  private readonly constants: DeltaRational[] = [];
  private readonly sums: Scaled[] = [];
  private moves = 0;

  constructor(
    private readonly simplex: Simplex,
    private readonly variables: Variables,
  ) {}

  add(term: Term): void {
    if (this.isKnown.has(term)) return;
    this.isKnown.add(term);
    const sum = LinearSum.of(term);
    if (sum.coefficients.size === 0) this.constants.push(new DeltaRational(sum.constant));
    else this.sums.push(this.variables.scaledOf(sum));
  }

  /** Their values, in ascending order. */
  values(): DeltaRational[] {
    const values = this.sums.map(({ variable, offset, factor }) =>
      this.simplex.value(variable).sub(new DeltaRational(offset)).times(factor.inverse()),
    );
    return values.concat(this.constants).sort((a, b) => a.compare(b));
  }

  /** In a checked state, which it keeps, as it keeps integer variables at integers. */
  separate(): void {
    const holders = new Map<number, Scaled | undefined>(this.constants.map((value) => [value.roughReal, undefined]));
    for (const sum of this.sums) {
      const value = this.roughValue(sum);
      if (holders.has(value)) this.moveAway(sum, holders.get(value));
      holders.set(this.roughValue(sum), sum);
    }
  }

  private roughValue({ variable, offset, factor }: Scaled): number {
    const value = this.simplex.approximate(variable) + ROUGH_DELTA * this.simplex.approximate(variable, true);
    return (value - offset.toNumber()) / factor.toNumber();
  }

  private moveAway(sum: Scaled, twin: Scaled | undefined): void {
    const { simplex } = this;
    if (simplex.isFixed(sum.variable)) return;
    const levers = simplex.isBasic(sum.variable) ? simplex.row(sum.variable).map(([lever]) => lever) : [sum.variable];
    for (const lever of levers.filter((variable) => !simplex.isFixed(variable)).slice(0, ATTEMPTS)) {
      const shift = this.freeShift(lever);
      if (!shift) continue;
      const origin = simplex.value(lever);
      simplex.move(lever, origin.add(new DeltaRational(shift)));
      if (!twin || this.roughValue(sum) !== this.roughValue(twin)) return;
      simplex.move(lever, origin);
    }
  }

  /** An amount by which a non-basic variable can move, varied from call to call; undefined if there is none. */
  private freeShift(lever: number): Rational | undefined {
    const { simplex, variables } = this;
    let step: Integer = 1;
    const mayBreak = (basic: number): boolean => variables.isInteger(basic) && simplex.tableau.denominator[basic] !== 1;
    for (const [, rate] of simplex.column(lever, mayBreak)) step = lcm(step, rate.den);
    const isDiscrete =
      variables.isInteger(lever) || simplex.tableau.crossings(lever).some((basic) => variables.isInteger(basic));
    const choices = 4 * (this.sums.length + this.constants.length);
    // The golden ratio's multiples spread evenly, whichever of them are taken.
    const share = (++this.moves * 0.6180339887) % 1;
    for (const isUpper of [true, false]) {
      const side = sideOf(lever, isUpper);
      if (simplex.isAtBound(side)) continue;
      const room = roomTowards(simplex, side)?.distance;
      let unit = Rational.of(step);
      let count = room ? Math.min(choices, room.times(unit.inverse()).floor().toNumber()) : choices;
      if (!isDiscrete && count < choices && !room!.real.isZero()) {
        unit = Rational.of(
          1,
          Rational.of(choices + 1)
            .div(room!.real)
            .ceil().num,
        );
        count = choices;
      }
      if (count > 0) return unit.mul(Rational.of((isUpper ? 1 : -1) * (1 + Math.floor(share * count))));
    }
    return undefined;
  }
}
