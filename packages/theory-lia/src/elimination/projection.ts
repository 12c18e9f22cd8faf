import { Rational, type Task, type Term, type TermStore, gcd, lcm, type Integer } from '@dpllt/core';
import {
  type SideBounds,
  type Condition,
  LinearSum,
  type Valuation,
  boundsByVariable,
  coefficientOf,
  floorOf,
  nearestWhole,
  rootOf,
  shifted,
  substituted,
  tightestBound,
} from '@dpllt/theory-arith';

const { ONE, MINUS_ONE } = Rational;

/** The dark shadow pairs each lower bound with each upper one. Beyond this many pairs it is not tried. */
const MAX_SHADOW_PAIRS = 16;

/**
 * Model-based projection (Bjørner and Janota, "Playing with Quantified Satisfaction"): a conjunction without the
 * integer `variables` that the valuation satisfies, and that implies that `conjunction` has a solution in them. For one
 * conjunction there are only finitely many results, whatever the valuation. The other leaves may be Real.
 */
export function* projectIntegers(
  variables: ReadonlySet<Term>,
  conjunction: readonly Condition[],
  valueOf: Valuation,
  terms: TermStore,
): Task<Condition[]> {
  const projection = new Projection(variables, valueOf, terms);
  projection.replace(conjunction);
  while (projection.open.length > 0) {
    projection.eliminateOne();
    yield;
  }
  return projection.closed;
}

/** An inequality to turn into an equation, at one of `cases` possible slacks. */
interface Pin {
  readonly inequality: Condition;
  readonly cases: number;
  /** Moves to this inequality first. */
  readonly variable?: Term;
}

/**
 * Cooper's method, following the one disjunct that the values satisfy. With coefficients like 2^32 a disjunct for each
 * residue is hopeless, so whatever does not depend on the variables is rounded by a `div` term instead, and each step
 * is the one with the fewest cases.
 *
 * Invariants: the current values satisfy all conditions, and the variables' coefficients in each are coprime integers.
 */
class Projection {
  /** The conditions with a variable in them, and those without. */
  open: Condition[] = [];
  readonly closed: Condition[] = [];
  private readonly moved = new Map<Term, Rational>();
  private readonly valueOf: Valuation;

  constructor(
    private readonly variables: ReadonlySet<Term>,
    initial: Valuation,
    private readonly terms: TermStore,
  ) {
    this.valueOf = (leaf) => this.moved.get(leaf) ?? initial(leaf);
  }

  /** Makes these the conditions that are left to do. */
  replace(conditions: readonly Condition[]): void {
    this.open = [];
    for (const condition of conditions) {
      if (this.variablesOf(condition).length > 0) this.open.push(this.normalised(condition));
      else if (condition.sum.coefficients.size > 0) this.closed.push(condition);
    }
  }

  eliminateOne(): void {
    const equation = this.open.find(({ relation }) => relation === '=');
    if (equation) return this.solve(equation);
    const bounds = boundsByVariable(this.variables, this.open);
    const unbounded = bounds.flat().find(({ conditions }) => conditions.length === 0);
    if (unbounded) return this.replace(this.without(unbounded.variable));

    let pin = fewestCases(bounds.flat().map((side) => this.pinAtTightest(side)));
    if (pin.cases > 1) pin = fewestCases([pin, ...this.pinsInStrips()]);
    const needsResidue = !pin.variable || !coefficientOf(pin.variable, pin.inequality).abs().equals(ONE);
    if (pin.cases > 1 && needsResidue && bounds.some(([lower, upper]) => this.castDarkShadow(lower, upper))) return;
    this.apply(pin);
  }

  private variablesOf({ sum }: Condition): [Term, Rational][] {
    return [...sum.coefficients].filter(([leaf]) => this.variables.has(leaf));
  }

  private without(variable: Term): Condition[] {
    return this.open.filter(({ sum }) => !sum.coefficients.has(variable));
  }

  /** Scaled to coprime coefficients, and rounded if that takes no new term. */
  private normalised(condition: Condition): Condition {
    let numerators: Integer = 0;
    let denominators: Integer = 1;
    for (const [, { num, den }] of this.variablesOf(condition)) {
      numerators = gcd(numerators, num);
      denominators = lcm(denominators, den);
    }
    const sum = condition.sum.times(Rational.of(denominators, numerators));
    const scaled = { sum, relation: condition.relation };
    const isWhole = sum.isOverIntegers() && [...sum.coefficients.values()].every((number) => number.isInteger());
    return isWhole && scaled.relation !== '=' ? { sum: this.rounded(scaled), relation: '<=' } : scaled;
  }

  /** A sum with whole values that is at most zero exactly where the inequality holds. */
  private rounded({ sum, relation }: Condition): LinearSum {
    if (relation === '<') return shifted(this.floor(sum), ONE);
    return this.floor(sum.times(MINUS_ONE)).times(MINUS_ONE);
  }

  /** floor(-t / k) is written -floor((t + k - 1) / k), so that quotients more often meet their equals. */
  private floor(sum: LinearSum): LinearSum {
    const leading = sum.monomials().find(([, coefficient]) => !coefficient.isInteger());
    if (!leading || leading[1].sign() > 0 || !sum.isOverIntegers()) return LinearSum.of(floorOf(sum, this.terms));
    const divisor = [...sum.coefficients.values()].reduce((common, { den }) => lcm(common, den), sum.constant.den);
    const mirrored = shifted(sum.times(MINUS_ONE), ONE.sub(Rational.of(1, divisor)));
    return new LinearSum().addTerm(floorOf(mirrored, this.terms), MINUS_ONE);
  }

  /** Euclid's algorithm on the coefficients, by changes of variable, until one of them is a unit; then substitution. */
  private solve(first: Condition): void {
    for (let equation = first; ;) {
      const monomials = this.variablesOf(equation);
      const [variable, least] = monomials.reduce((a, b) => (b[1].abs().compare(a[1].abs()) < 0 ? b : a));
      if (least.abs().equals(ONE)) {
        const root = rootOf(variable, equation.sum);
        const rest = root.times(ONE);
        for (const [other] of monomials) rest.coefficients.delete(other);
        this.closed.push({ sum: rest, relation: 'whole' });
        return this.replace(this.open.map((condition) => substituted(condition, variable, root)));
      }
      const shift = new LinearSum();
      for (const [other, coefficient] of monomials) {
        if (other !== variable) shift.addLeaf(other, nearestWhole(coefficient.div(least)));
      }
      const former = LinearSum.of(variable).addSum(shift, MINUS_ONE);
      this.moved.set(variable, this.valueOf(variable).add(shift.evaluate(this.valueOf)));
      this.open = this.open.map((condition) => substituted(condition, variable, former));
      equation = substituted(equation, variable, former);
    }
  }

  /** Cooper's step: for the tightest bound a·x ≥ t, the least x has a·x = t + r with 0 ≤ r < a. */
  private pinAtTightest(bounds: SideBounds): Pin {
    const { variable, conditions } = bounds;
    const inequality = tightestBound(bounds, this.valueOf);
    return { inequality, variable, cases: conditions.length * coefficientOf(variable, inequality).abs().toNumber() };
  }

  /** Between two opposite inequalities a constant apart, a sum has only so many values. */
  private pinsInStrips(): Pin[] {
    const pins: Pin[] = [];
    const bySlope = new Map<string, Condition[]>();
    const slopeOf = (sum: LinearSum): string => sum.monomials().flatMap(([leaf, factor]) => [leaf.id, factor]) + '';
    for (const inequality of this.open) {
      const { sum } = inequality;
      for (const opposite of bySlope.get(slopeOf(sum.times(MINUS_ONE))) ?? []) {
        pins.push({ inequality, cases: sum.constant.add(opposite.sum.constant).neg().floor().toNumber() + 1 });
      }
      const slope = slopeOf(sum);
      bySlope.set(slope, [...(bySlope.get(slope) ?? []), inequality]);
    }
    return pins;
  }

  private apply({ inequality, variable }: Pin): void {
    const sum = this.rounded(inequality);
    if (variable) {
      const coefficient = coefficientOf(variable, inequality);
      const steps = sum.evaluate(this.valueOf).neg().div(coefficient.abs()).floor();
      this.moved.set(variable, this.valueOf(variable).add(coefficient.sign() < 0 ? steps.neg() : steps));
    }
    this.open = this.open.filter((condition) => condition !== inequality);
    this.solve({ sum: shifted(sum, sum.evaluate(this.valueOf).neg()), relation: '=' });
  }

  /**
   * Pugh's Omega test: a·x ≥ s and b·x ≤ t leave room for an integer if a·t - b·s ≥ (a - 1)(b - 1). Where the values
   * satisfy that for all pairs of bounds, it eliminates x with no cases at all. Returns whether they do.
   */
  private castDarkShadow({ variable, conditions: lowers }: SideBounds, { conditions: uppers }: SideBounds): boolean {
    if (lowers.length * uppers.length > MAX_SHADOW_PAIRS) return false;
    const shadow: Condition[] = [];
    for (const lower of lowers) {
      for (const upper of uppers) {
        const [a, b] = [coefficientOf(variable, lower).neg(), coefficientOf(variable, upper)];
        const room = a.sub(ONE).mul(b.sub(ONE));
        const sum = new LinearSum(room).addSum(this.rounded(lower), b).addSum(this.rounded(upper), a);
        if (sum.evaluate(this.valueOf).sign() > 0) return false;
        shadow.push({ sum, relation: '<=' });
      }
    }
    this.replace(this.without(variable).concat(shadow));
    return true;
  }
}

function fewestCases(pins: readonly Pin[]): Pin {
  return pins.reduce((best, pin) => (pin.cases < best.cases ? pin : best));
}
