import { type Limits, Rational, Session, type Strategy, type Term, TermStore } from '@dpllt/core';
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
import { smallSolutionBoundOf } from './solver/conjunction/small-solution.js';
import { Affine } from './solver/linear/affine.js';
import { simplexPlugin } from './plugin.js';
import { chooseDomains } from './solver/domains/choose.js';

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
  const session = new Session<number>({ plugins: [simplexPlugin], chooseStrategy });
  const { terms } = session;
  const { parsed, unknowns } = parse(constraints, namesIn(integers), terms);
  parsed.forEach((constraint, position) => session.assert(formulaOf(constraint, terms), position));
  const outcome = session.check([], { timeoutMs: limits.timeoutMs, maxSteps: limits.maxSteps });
  if (outcome.status === 'unknown') return outcome;
  if (outcome.status === 'unsat') {
    const blamed = new Set(outcome.labels);
    return {
      status: 'unsat',
      core: [...new Set(parsed.filter((_, position) => blamed.has(position)).map(({ index }) => index))],
    };
  }
  const valueOf = (unknown: Term): Rational => outcome.model.evaluate(unknown) as Rational;
  return { status: 'sat', solution: new Map([...unknowns].map(([name, unknown]) => [name, valueOf(unknown)])) };
}

function chooseStrategy(formulas: readonly Term[], outgrown: ReadonlySet<string>): Strategy {
  const create = outgrown.size === 0 && chooseDomains(formulas);
  return create ? { special: 'domains', theories: [{ ...simplexPlugin, create }] } : { theories: [simplexPlugin] };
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

function formulaOf({ sum, upperSides, isStrict }: Parsed<unknown>, terms: TermStore): Term {
  const inequalities = upperSides.map((isUpper) => {
    const atom = isAtMostZero(isUpper === isStrict ? sum.times(Rational.MINUS_ONE) : sum, terms);
    return isStrict ? terms.not(atom) : atom;
  });
  return terms.and(inequalities);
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
