import { Budget, Interrupt, type Limits, Rational, Session, type Term, TermStore, finish } from '@dpllt/core';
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
import { type Encoded, encodeFiniteProblem } from './simplify/finite.js';
import { surveyOf } from './simplify/survey.js';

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

interface Inequality<Index> {
  readonly index: Index;
  readonly variables: readonly Term[];
  readonly formula: Term;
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
  const session = new Session<number>({ plugins: [simplexPlugin] });
  const { terms } = session;
  const { parsed, unknowns } = parse(constraints, namesIn(integers), terms);
  const inequalities = parsed.flatMap((constraint) => inequalitiesOf(constraint, terms));
  const formulas = inequalities.map(({ formula }) => formula);
  const budget = new Budget({ timeoutMs: limits.timeoutMs, maxSteps: limits.maxSteps });
  const survey = surveyOf(formulas);
  let encoded: Encoded | undefined;
  try {
    encoded = survey && finish(encodeFiniteProblem(survey, simplexPlugin, terms, budget));
  } catch (error) {
    if (error instanceof Interrupt) return { status: 'unknown', reason: error.message };
    throw error;
  }
  for (const axiom of encoded?.axioms ?? []) session.assert(axiom);
  (encoded?.assertions ?? formulas).forEach((formula, position) => session.assert(formula, position));

  const outcome = session.check([], { ...budget.nested(), maxSteps: limits.maxSteps });
  if (outcome.status === 'unknown') return outcome;
  if (outcome.status === 'unsat') return { status: 'unsat', core: coreOf(outcome.labels, inequalities, !!encoded) };
  const valueOf = (unknown: Term): Rational =>
    outcome.model.evaluate(encoded?.values.get(unknown) ?? unknown) as Rational;
  return { status: 'sat', solution: new Map([...unknowns].map(([name, unknown]) => [name, valueOf(unknown)])) };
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

function inequalitiesOf<Index>(
  { index, sum, upperSides, isStrict }: Parsed<Index>,
  terms: TermStore,
): Inequality<Index>[] {
  return upperSides.map((isUpper) => {
    const atom = isAtMostZero(isUpper === isStrict ? sum.times(Rational.MINUS_ONE) : sum, terms);
    return { index, variables: [...sum.coefficients.keys()], formula: isStrict ? terms.not(atom) : atom };
  });
}

/** The indices at these positions. An encoded inequality takes the bounds of its variables for granted, so they join. */
function coreOf<Index>(positions: readonly number[], all: readonly Inequality<Index>[], isEncoded: boolean): Index[] {
  const blamed = new Set(positions);
  const bounded = new Set(isEncoded ? positions.flatMap((position) => all[position].variables) : []);
  const core = all.filter(({ variables }, i) => blamed.has(i) || (variables.length === 1 && bounded.has(variables[0])));
  return [...new Set(core.map(({ index }) => index))];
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
