import {
  EQ,
  type Proof,
  type Proved,
  type Prover,
  Rational,
  type Step,
  type Task,
  type Term,
  resuming,
} from '@dpllt/core';
import {
  DeltaRational,
  LinearSum,
  Simplex,
  Variables,
  below,
  isAtMostZero,
  isNumeric,
  isUpperSide,
  sideOf,
} from '@dpllt/theory-arith';
import { type Directions, splitDirections } from '../solver/directions.js';
import { type Bound, Bounds } from './bounds.js';

const { ONE } = Rational;

/** Past these, a lemma is given up. */
const MAX_SPLITS = 20_000;
const MAX_DEPTH = 300;
const MAX_SHARED_SIZE = 500;

/** The two sides of a split that cuts the present values off, and the directions for the splits below it. */
interface Choice {
  readonly halves: readonly Term[];
  readonly directions: Directions;
}

/**
 * Justifies lemmas of arithmetic by Farkas' lemma, after splits on their disequalities and on sums of integers. A negative
 * cycle needs no split, a cut mostly one.
 */
export function arithmeticProver(proof: Proof): Prover {
  const known = new Bounds(proof.terms);
  const plant = (): Tree => new Tree(proof, known);
  // Most lemmas need no split, and making a simplex would cost more than using it. So they share one for a while.
  let shared = plant();
  return function* (clause) {
    const bounds = known.against(clause);
    const unequal = clause.filter(({ operator, args }) => operator === EQ && isNumeric(args[0].sort));
    if (shared.size > MAX_SHARED_SIZE) shared = plant();
    return ((yield* shared.refuteAtOnce(bounds)) ?? (yield* plant().refute(bounds, unequal, undefined, 0)))?.step;
  };
}

/** Branch and bound for one lemma, which writes a clause for each leaf and each split. */
class Tree {
  private readonly simplex = new Simplex();
  private readonly variables = new Variables(this.simplex);
  /** A reason in the simplex is a place here. `scale` times the bound is what the simplex has. */
  private readonly reasons: { bound: Bound; scale: Rational }[] = [];
  private splitsLeft = MAX_SPLITS;

  constructor(
    private readonly proof: Proof,
    private readonly bounds: Bounds,
  ) {}

  get size(): number {
    return this.simplex.variableCount;
  }

  /** Refutes bounds if they need no split, and leaves nothing asserted. */
  *refuteAtOnce(bounds: readonly Bound[]): Task<Proved | undefined> {
    const conflict = yield* this.conflictWith(bounds);
    this.simplex.backtrack(0);
    this.reasons.length = 0;
    return conflict && this.writeFarkas(conflict);
  }

  /** Asserts more bounds, and refutes all that are asserted, given that the `unequal` equalities are false. */
  *refute(
    bounds: readonly Bound[],
    unequal: readonly Term[],
    given: Directions | undefined,
    depth: number,
  ): Task<Proved | undefined> {
    const { terms } = this.proof;
    const conflict = yield* this.conflictWith(bounds);
    if (conflict) return this.writeFarkas(conflict);
    if (depth >= MAX_DEPTH || this.splitsLeft-- <= 0) return undefined;

    if (unequal.length > 0) {
      const [left, right] = unequal[0].args;
      const cases = [below(left, right, terms), below(right, left, terms)];
      return yield* this.split(cases, unequal[0], unequal.slice(1), given, depth);
    }
    const choice = yield* this.choose(given ?? (yield* this.findDirections()));
    return choice && (yield* this.split(choice.halves, undefined, [], choice.directions, depth));
  }

  /** Refutes each case. They are the two sides of a false `equality`, or else one is the negation of the other. */
  private *split(
    cases: readonly Term[],
    equality: Term | undefined,
    unequal: readonly Term[],
    directions: Directions | undefined,
    depth: number,
  ): Task<Proved | undefined> {
    const { terms } = this.proof;
    const proofs: Proved[] = [];
    const clause = new Set<Term>();
    for (const assumed of cases) {
      const checkpoint = this.simplex.checkpoint();
      const proof = yield* this.refute(this.bounds.of(assumed), unequal, directions, depth + 1);
      this.simplex.backtrack(checkpoint);
      if (!proof?.clause.includes(terms.not(assumed))) return proof;
      proofs.push(proof);
      for (const formula of proof.clause) if (formula !== terms.not(assumed)) clause.add(formula);
    }
    if (equality) {
      proofs.push(this.write('trichotomy', [equality, ...cases], equality.args));
      clause.add(equality);
    }
    return this.write(
      'rup',
      [...clause],
      proofs.map(({ step }) => step),
    );
  }

  /** Where no thin direction has a fraction, any integer will do. */
  private *findDirections(): Task<Directions> {
    const { simplex, variables } = this;
    const { rounded, thin } = yield* splitDirections(simplex, variables, this.proof.budget);
    const leaves = variables.leaves.filter((leaf) => variables.isInteger(leaf)).map((leaf) => variables.sumOf(leaf));
    // A sum is rounded once from each side. More splits on it would only shave corners off, in tiny steps.
    return { rounded: rounded.concat(rounded), thin: thin.concat(leaves) };
  }

  private *choose({ rounded, thin }: Directions): Task<Choice | undefined> {
    const { simplex } = this;
    const roundings = rounded.map((sum) => this.halvesOf(sum));
    const branch = thin.reduce<Term[] | undefined>((found, sum) => found ?? this.halvesOf(sum), undefined);
    for (const [i, halves = []] of roundings.entries()) {
      for (const half of halves) {
        const checkpoint = simplex.checkpoint();
        const conflict = yield* this.conflictWith(this.bounds.of(half));
        simplex.backtrack(checkpoint);
        if (conflict) return { halves, directions: { rounded: rounded.toSpliced(i, 1), thin } };
      }
    }
    return branch && { halves: branch, directions: { rounded, thin } };
  }

  /** If the sum's value is a fraction: that it is below, and that it is above. */
  private halvesOf(sum: LinearSum): Term[] | undefined {
    const { terms } = this.proof;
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
    const { budget } = this.proof;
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
    const side = sideOf(variable, factor.sign() > 0);
    let limit = bound.isStrict ? DeltaRational.strict(offset, isUpperSide(side)) : new DeltaRational(offset);
    if (this.variables.isInteger(variable)) limit = new DeltaRational(isUpperSide(side) ? limit.floor() : limit.ceil());
    return this.simplex.assertBound(side, limit, this.reasons.push({ bound, scale: factor.abs() }) - 1);
  }

  private writeFarkas(parts: readonly [Bound, Rational][]): Proved {
    const { terms } = this.proof;
    const clause = new Set(parts.flatMap(([{ assumed }]) => (assumed ? [terms.not(assumed)] : [])));
    return this.write(
      'farkas',
      [...clause],
      parts.flatMap(([{ source, sign }, factor]) => [factor.mul(sign), source]),
    );
  }

  private write(rule: string, clause: readonly Term[], evidence: readonly (Term | Rational | Step)[]): Proved {
    return { clause, step: this.proof.step(rule, clause, evidence) };
  }
}
