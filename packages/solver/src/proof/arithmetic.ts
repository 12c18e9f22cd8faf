import { type Budget, EQ, NOT, Rational, type Task, type Term, resuming } from '@dpllt/core';
import {
  DIV,
  DeltaRational,
  LE,
  LinearSum,
  MOD,
  type Side,
  Simplex,
  TO_INT,
  Variables,
  atMost,
  below,
  isAtMostZero,
  isNumeric,
  isUpperSide,
  numberOf,
  sideOf,
} from '@dpllt/theory-arith';
import { type Directions, splitDirections } from '@dpllt/theory-lia';
import type { Step, Writer } from './writer.js';

const { ONE, MINUS_ONE, ZERO } = Rational;

/** Past these, a lemma is given up. */
const MAX_SPLITS = 20_000;
const MAX_DEPTH = 300;

/** sum <= 0 or sum < 0, as the rule `farkas` reads it from `source` with a coefficient of this sign. */
interface Bound {
  readonly sum: LinearSum;
  readonly isStrict: boolean;
  readonly source: Term;
  readonly sign: Rational;
  /** The formula that is assumed for it. A definition needs none. */
  readonly assumed?: Term;
}

/** A clause that has been written. */
interface Proof {
  readonly clause: readonly Term[];
  readonly step: Step;
}

/** Justifies lemmas of arithmetic: by Farkas' lemma, after splits on disequalities and on sums of integers. */
export class ArithmeticProver {
  private readonly bounds = new Map<Term, Bound[]>();

  constructor(
    readonly writer: Writer,
    readonly budget: Budget,
  ) {}

  *prove(clause: readonly Term[]): Task<Step | undefined> {
    const { terms } = this.writer;
    const unequal = clause.filter(({ operator, args }) => operator === EQ && isNumeric(args[0].sort));
    const bounds = clause.flatMap((formula) => this.boundsOf(terms.not(formula)));
    const leaves = new Set<Term>();
    const visit = ({ sum }: Bound): void => sum.coefficients.forEach((_, leaf) => leaves.add(leaf));
    bounds.concat(unequal.flatMap((equality) => this.boundsOf(equality))).forEach(visit);
    for (const leaf of leaves) {
      for (const definition of this.boundsOf(leaf)) {
        bounds.push(definition);
        visit(definition);
      }
    }
    return (yield* new Tree(this).refute(bounds, unequal, undefined, 0))?.step;
  }

  /** What a true formula says, or what defines a leaf. */
  boundsOf(source: Term): Bound[] {
    if (!this.bounds.has(source)) this.bounds.set(source, this.translate(source));
    return this.bounds.get(source)!;
  }

  private translate(source: Term): Bound[] {
    const { terms } = this.writer;
    const { operator, args } = source;
    if (operator === EQ && isNumeric(args[0].sort)) {
      const halves = [atMost(args[0], args[1], terms), atMost(args[1], args[0], terms)];
      return halves.map((half) => ({ ...this.boundsOf(half)[0], assumed: source }));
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

/** Branch and bound for one lemma, which writes a clause for each leaf and each split. */
class Tree {
  private readonly simplex = new Simplex();
  private readonly variables = new Variables(this.simplex);
  /** A reason in the simplex is a place here. `scale` times the bound is what the simplex has. */
  private readonly reasons: { bound: Bound; scale: Rational }[] = [];
  private splitsLeft = MAX_SPLITS;

  constructor(private readonly prover: ArithmeticProver) {}

  /** Asserts more bounds, and refutes all that are asserted, given that the `unequal` equalities are false. */
  *refute(
    bounds: readonly Bound[],
    unequal: readonly Term[],
    given: Directions | undefined,
    depth: number,
  ): Task<Proof | undefined> {
    const { writer, budget } = this.prover;
    const { terms } = writer;
    const conflict = yield* this.conflictWith(bounds);
    if (conflict) return this.writeFarkas(conflict);
    if (depth >= MAX_DEPTH || this.splitsLeft-- <= 0) return undefined;

    if (unequal.length > 0) {
      const [left, right] = unequal[0].args;
      const cases = [below(left, right, terms), below(right, left, terms)];
      const cover = (): Proof => this.write('trichotomy', [unequal[0], ...cases], [left, right]);
      return yield* this.split(cases, cover, unequal.slice(1), given, depth);
    }
    let directions = given;
    let halves = directions && (yield* this.chooseSplit(directions));
    if (!halves) {
      directions = yield* splitDirections(this.simplex, this.variables, budget);
      const leaves = this.variables.leaves
        .map((leaf) => this.variables.sumOf(leaf))
        .filter((sum) => sum.isOverIntegers());
      directions = { ...directions, thin: directions.thin.length > 0 ? directions.thin : leaves };
      halves = (yield* this.chooseSplit(directions)) ?? (yield* this.chooseSplit({ rounded: [], thin: leaves }));
    }
    return halves && (yield* this.split(halves, undefined, [], directions, depth));
  }

  /** Refutes each case. Without a clause that `cover`s them, one is the negation of the other. */
  private *split(
    cases: readonly Term[],
    cover: (() => Proof) | undefined,
    unequal: readonly Term[],
    directions: Directions | undefined,
    depth: number,
  ): Task<Proof | undefined> {
    const { terms } = this.prover.writer;
    const proofs: Proof[] = [];
    const clause = new Set<Term>();
    for (const assumed of cases) {
      const checkpoint = this.simplex.checkpoint();
      const proof = yield* this.refute(this.prover.boundsOf(assumed), unequal, directions, depth + 1);
      this.simplex.backtrack(checkpoint);
      if (!proof?.clause.includes(terms.not(assumed))) return proof;
      proofs.push(proof);
      for (const formula of proof.clause) if (formula !== terms.not(assumed)) clause.add(formula);
    }
    if (cover) proofs.push(cover());
    if (cover) clause.add(proofs[2].clause[0]);
    return this.write(
      'rup',
      [...clause],
      proofs.map(({ step }) => step),
    );
  }

  /** The two sides of a split that cuts the present values off. */
  private *chooseSplit({ rounded, thin }: Directions): Task<Term[] | undefined> {
    const { simplex } = this;
    const candidates = rounded.map((sum) => this.halvesOf(sum));
    const fallback = thin.reduce<Term[] | undefined>((found, sum) => found ?? this.halvesOf(sum), undefined);
    for (const halves of candidates) {
      for (const half of halves ?? []) {
        const checkpoint = simplex.checkpoint();
        const conflict = yield* this.conflictWith(this.prover.boundsOf(half));
        simplex.backtrack(checkpoint);
        if (conflict) return halves;
      }
    }
    yield* this.conflictWith([]);
    return fallback ?? candidates.find((halves) => halves);
  }

  /** If the sum's value is a fraction: that it is below, and that it is above. */
  private halvesOf(sum: LinearSum): Term[] | undefined {
    const { terms } = this.prover.writer;
    let value = DeltaRational.ZERO;
    for (const [leaf, rate] of sum.coefficients)
      value = value.add(this.simplex.value(this.variables.variableOf(leaf)).times(rate));
    if (value.isInteger()) return undefined;
    const isBelow = isAtMostZero(new LinearSum(value.floor().neg()).addSum(sum, ONE), terms);
    return [isBelow, terms.not(isBelow)];
  }

  /** Asserts the bounds and checks. Returns reasons with their multipliers, if they contradict each other. */
  private *conflictWith(bounds: readonly Bound[]): Task<[Bound, Rational][] | undefined> {
    const { simplex, reasons } = this;
    const { budget } = this.prover;
    let core: number[] | undefined;
    for (let i = 0; i < bounds.length && !core; i++) {
      const bound = bounds[i];
      if (bound.sum.coefficients.size > 0) core = this.assert(bound);
      else if (bound.sum.constant.sign() >= (bound.isStrict ? 0 : 1)) return [[bound, ONE]];
    }
    core ??= yield* resuming(budget, () => simplex.check(budget));
    if (!core) return undefined;
    const multipliers = simplex.farkas();
    return core.map((reason, i) => [reasons[reason].bound, reasons[reason].scale.mul(multipliers[i])]);
  }

  private assert(bound: Bound): number[] | undefined {
    const { variable, offset, factor } = this.variables.scaledOf(bound.sum);
    const side: Side = sideOf(variable, factor.sign() > 0);
    let limit = bound.isStrict ? DeltaRational.strict(offset, isUpperSide(side)) : new DeltaRational(offset);
    if (this.variables.isInteger(variable)) limit = new DeltaRational(isUpperSide(side) ? limit.floor() : limit.ceil());
    return this.simplex.assertBound(side, limit, this.reasons.push({ bound, scale: factor.abs() }) - 1);
  }

  private writeFarkas(parts: readonly [Bound, Rational][]): Proof {
    const { terms } = this.prover.writer;
    const clause = new Set(parts.flatMap(([{ assumed }]) => (assumed ? [terms.not(assumed)] : [])));
    return this.write(
      'farkas',
      [...clause],
      parts.flatMap(([{ source, sign }, factor]) => [factor.mul(sign), source]),
    );
  }

  private write(rule: string, clause: readonly Term[], evidence: readonly (Term | Rational | Step)[]): Proof {
    return { clause, step: this.prover.writer.step(rule, clause, evidence) };
  }
}
