import { type Limits, Rational, Session, type Term, TermStore } from '@dpllt/core';
import {
  DeltaRational,
  INT,
  type LinearConstraint,
  LinearSum,
  REAL,
  coefficientsOf,
  isAtMostZero,
  readingConstraint,
  upperSidesOf,
} from '@dpllt/theory-arith';
import { smallSolutionBoundOf } from './conjunction/small-solution.js';
import { Affine } from './linear/affine.js';
import { integerPlugin } from './plugin.js';

export type MixedIntegerResult<Index> =
  | { readonly status: 'sat'; readonly solution: Map<string, Rational> }
  /** Indices that cannot all hold, in the order in which the constraints were given. */
  | { readonly status: 'unsat'; readonly core: Index[] }
  /** Only if a limit was set, and reached. */
  | { readonly status: 'unknown'; readonly reason: string };

/** A constraint as sum <= 0, sum >= 0 or both, perhaps strictly. */
interface Parsed<Index> {
  readonly index: Index;
  readonly sum: LinearSum;
  readonly upperSides: readonly boolean[];
  readonly isStrict: boolean;
}

/**
 * Decides indexed linear constraints in which the named variables are integers, and the others rational. The solution has
 * a value for each variable of the constraints.
 */
export function branchAndBound<Index>(
  constraints: Iterable<readonly [Index, LinearConstraint]>,
  integers: Iterable<string>,
  limits: Pick<Limits, 'timeoutMs' | 'maxSteps'> = {},
): MixedIntegerResult<Index> {
  const session = new Session<number>({ plugins: [integerPlugin] });
  const { terms } = session;
  const { parsed, unknowns } = parse(constraints, namesIn(integers), terms);
  parsed.forEach(({ sum, upperSides, isStrict }, position) => {
    const halves = upperSides.map((isUpper) => {
      const atom = isAtMostZero(isUpper === isStrict ? sum.times(Rational.MINUS_ONE) : sum, terms);
      return isStrict ? terms.not(atom) : atom;
    });
    session.assert(terms.and(halves), position);
  });
  const outcome = session.check([], { timeoutMs: limits.timeoutMs, maxSteps: limits.maxSteps });
  if (outcome.status === 'unknown') return outcome;
  if (outcome.status === 'unsat') {
    const indices = outcome.labels.sort((a, b) => a - b).map((position) => parsed[position].index);
    return { status: 'unsat', core: [...new Set(indices)] };
  }
  const values = [...unknowns].map(([name, unknown]) => [name, outcome.model.evaluate(unknown) as Rational] as const);
  return { status: 'sat', solution: new Map(values) };
}

/**
 * (n + 1)! · max(1, a)^n, for n variables and numbers of size at most a once each constraint is cleared of fractions.
 * Whichever variables are integers: if the constraints have a solution, they have one with no value larger than this.
 */
export function smallSolutionBound(constraints: Iterable<readonly [unknown, LinearConstraint]>): bigint {
  return smallSolutionBoundOf(
    parse(constraints, new Set(), new TermStore()).parsed.map(({ sum: { coefficients, constant } }) => ({
      sum: new Affine([...coefficients].map(([leaf, coefficient]) => [leaf.id, coefficient])),
      lower: undefined,
      upper: { value: new DeltaRational(constant), reason: [] },
    })),
  );
}

function namesIn(integers: Iterable<string>): Set<string> {
  const names =
    typeof integers === 'object' && integers !== null && Symbol.iterator in integers ? [...integers] : undefined;
  if (names?.every((name) => typeof name === 'string')) return new Set(names);
  throw new TypeError("the integer variables must be a list or set of names, such as ['x', 'y']");
}

function parse<Index>(
  constraints: Iterable<readonly [Index, LinearConstraint]>,
  integers: ReadonlySet<string>,
  terms: TermStore,
): { parsed: Parsed<Index>[]; unknowns: Map<string, Term> } {
  const unknowns = new Map<string, Term>();
  const parsed = [...constraints].map(([index, constraint]) =>
    readingConstraint(index, () => {
      const { relation, bound } = constraint;
      const sum = new LinearSum(Rational.from(bound).neg());
      for (const [name, coefficient] of coefficientsOf(constraint.terms)) {
        if (!unknowns.has(name)) unknowns.set(name, terms.fresh(name, integers.has(name) ? INT : REAL));
        sum.addLeaf(unknowns.get(name)!, coefficient);
      }
      return { index, sum, upperSides: upperSidesOf(relation), isStrict: relation === '<' || relation === '>' };
    }),
  );
  return { parsed, unknowns };
}
