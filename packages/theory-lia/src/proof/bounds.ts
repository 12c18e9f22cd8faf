import { EQ, NOT, Rational, type Term, type TermStore } from '@dpllt/core';
import { DIV, LE, LinearSum, MOD, TO_INT, atMost, isNumeric, numberOf } from '@dpllt/theory-arith';

const { ONE, MINUS_ONE, ZERO } = Rational;

/** sum <= 0 or sum < 0, as the rule `farkas` reads it from `source` with a coefficient of this sign. */
export interface Bound {
  readonly sum: LinearSum;
  readonly isStrict: boolean;
  readonly source: Term;
  readonly sign: Rational;
  /** The formula that is assumed for it. A definition needs none. */
  readonly assumed?: Term;
}

/** Reads terms as bounds, each term once. */
export class Bounds {
  private readonly known = new Map<Term, Bound[]>();

  constructor(private readonly terms: TermStore) {}

  /** What the negation of a clause says, and the definitions of the leaves in it. */
  against(clause: readonly Term[]): Bound[] {
    const bounds = clause.flatMap((formula) => this.of(this.terms.not(formula)));
    const leaves = new Set<Term>();
    const visit = ({ sum }: Bound): void => sum.coefficients.forEach((_, leaf) => leaves.add(leaf));
    for (const formula of clause) if (formula.operator === EQ) this.of(formula).forEach(visit);
    bounds.forEach(visit);
    for (const leaf of leaves) {
      bounds.push(...this.of(leaf));
      this.of(leaf).forEach(visit);
    }
    return bounds;
  }

  /** What a true formula says, or what defines a leaf. */
  of(source: Term): Bound[] {
    if (!this.known.has(source)) this.known.set(source, this.translate(source));
    return this.known.get(source)!;
  }

  private translate(source: Term): Bound[] {
    const { terms } = this;
    const { operator, args } = source;
    if (operator === EQ && isNumeric(args[0].sort)) {
      const halves = [atMost(args[0], args[1], terms), atMost(args[1], args[0], terms)];
      return halves.map((half) => ({ ...this.of(half)[0], assumed: source }));
    }
    if (operator === LE || (operator === NOT && args[0].operator === LE)) {
      const [left, right] = operator === LE ? args : args[0].args.toReversed();
      return [
        { sum: LinearSum.difference(left, right), isStrict: operator === NOT, source, sign: ONE, assumed: source },
      ];
    }
    /** 0 <= sum < end, or sum = 0. */
    const within = (sum: LinearSum, end: Rational): Bound[] => [
      { sum: sum.times(MINUS_ONE), isStrict: false, source, sign: MINUS_ONE },
      { sum: new LinearSum(end.neg()).addSum(sum, ONE), isStrict: !end.isZero(), source, sign: ONE },
    ];
    if (operator === TO_INT) return within(LinearSum.difference(args[0], source), ONE);
    const divisor = operator === DIV || operator === MOD ? numberOf(args[1]) : undefined;
    if (!divisor || divisor.isZero()) return [];
    const remainder = LinearSum.of(args[0]).addLeaf(terms.apply(DIV, args), divisor.neg());
    return operator === DIV ? within(remainder, divisor.abs()) : within(remainder.addLeaf(source, MINUS_ONE), ZERO);
  }
}
