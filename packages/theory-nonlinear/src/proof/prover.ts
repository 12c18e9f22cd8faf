import {
  EQ,
  type Evidence,
  type Justification,
  type Proof,
  Rational,
  type Term,
  offerPause,
  subterms,
} from '@dpllt/core';
import { DeltaRational, LE, LinearSum, REAL, Simplex, isOpenDivision, isProduct, sideOf } from '@dpllt/theory-arith';
import { Exhausted, Meter } from '../algebra/meter.js';
import { Basis, type Equation, ancestorsOf } from '../exact/basis.js';
import { comparisonOf, isComparison } from '../language/comparison.js';
import { divisionClauses } from '../language/division.js';
import { Expander } from '../language/expander.js';
import { Polynomial, monomialKey } from '../language/polynomial.js';
import { type Hypothesis, MULTIPLE, PRODUCT, SQUARE, areOpposed, hypothesisOf } from './hypothesis.js';

/** Past these, a lemma is left to trust. */
const MAX_EFFORT = 1e6;
const MAX_PAIRED_HYPOTHESES = 10;
const EXTRA_DEGREE = 4;

/** A polynomial that is not negative, and how the rule `products` is told so. */
interface Candidate {
  readonly polynomial: Polynomial;
  readonly isStrict: boolean;
  readonly kind: Rational;
  readonly subjects: readonly Term[];
}

/** Justifies definitions of divisions, and all lemmas that multiply comparisons. A covering's conflict is seldom one. */
export const nonlinearJustification: Justification = {
  prover: (proof) => {
    const expander = new Expander();
    return function* (clause) {
      yield* offerPause(proof.budget);
      const all = [...subterms(clause)];
      const isDefinedHere = (term: Term): boolean =>
        divisionClauses(term, proof.terms).some((part) =>
          part.every((each) => each.value === false || clause.includes(each)),
        );
      const division = all.filter(isOpenDivision).find(isDefinedHere);
      if (division) return proof.step('division', clause, [division]);
      const evidence = all.some(isProduct) ? findEvidence(clause, expander, proof) : undefined;
      return evidence && proof.step('products', clause, evidence);
    };
  },
};

/** Reduces the candidates by the equations, and lets the simplex find a combination in which all monomials cancel. */
function findEvidence(clause: readonly Term[], expander: Expander, proof: Proof): Evidence | undefined {
  const { terms, budget } = proof;
  const halvesOf = (formula: Term): Term[] =>
    formula.operator === EQ && isComparison(formula)
      ? [terms.apply(LE, formula.args), terms.apply(LE, formula.args.toReversed())]
      : [formula];
  const assumed = clause.flatMap((formula) => halvesOf(terms.not(formula)));
  const hypotheses = assumed.flatMap((formula) => hypothesisOf(formula, expander) ?? []);
  const given = new Map<Equation, readonly Hypothesis[]>();
  for (const [i, first] of hypotheses.entries()) {
    const second = hypotheses.slice(i + 1).find((each) => areOpposed(first, each));
    if (second) given.set({ polynomial: first.polynomial, parts: [] }, [first, second]);
  }
  const used = new Set([...given.values()].flat());
  const candidates = candidatesFrom(
    hypotheses.filter((each) => each.isStrict || !used.has(each)),
    expander,
    proof,
  );
  const degree = hypotheses.reduce((most, { polynomial }) => Math.max(most, polynomial.degree), 0);
  const basis = new Basis([...given.keys()], degree + EXTRA_DEGREE);
  unlessExhausted(() => basis.complete(new Meter(MAX_EFFORT, budget)));
  const meter = new Meter(MAX_EFFORT, budget);
  const reduced = unlessExhausted(() => candidates.map(({ polynomial }) => basis.reduce(polynomial, meter)));
  const weights =
    reduced &&
    contradiction(
      reduced.map(({ remainder }, i) => ({ ...candidates[i], polynomial: remainder })),
      proof,
    );
  if (!weights) return undefined;

  const evidence = weights.flatMap(([i, weight]) => [candidates[i].kind, weight, ...candidates[i].subjects]);
  const parts = weights.flatMap(([i, weight]) =>
    reduced[i].parts.map(([equation, factor, monomial]) => [equation, factor.mul(weight), monomial] as const),
  );
  for (const [equation, factor] of multipliersOf({ polynomial: Polynomial.ZERO, parts })) {
    const sources = given.get(equation)?.map(({ formula }) => formula);
    if (sources) evidence.push(MULTIPLE, ...sources, factor.toSum(terms).toTerm(REAL, terms));
  }
  return evidence;
}

function unlessExhausted<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    throw error;
  }
}

/** The hypotheses, their products in pairs, and the squares that complete the squares in them. */
function candidatesFrom(hypotheses: readonly Hypothesis[], expander: Expander, { terms }: Proof): Candidate[] {
  const all = [hypothesisOf(terms.true, expander)!, ...hypotheses];
  const paired = hypotheses.length <= MAX_PAIRED_HYPOTHESES ? all : all.slice(0, 1);
  const candidates: Candidate[] = paired.flatMap((a, i) =>
    all.slice(i).flatMap((b) => {
      if (a.polynomial.size * b.polynomial.size > MAX_EFFORT / 100) return [];
      const polynomial = a.polynomial.mul(b.polynomial);
      return { polynomial, isStrict: a.isStrict && b.isStrict, kind: PRODUCT, subjects: [a.formula, b.formula] };
    }),
  );
  for (const { formula } of hypotheses) {
    const coefficients = comparisonOf(formula)?.sum.coefficients ?? new Map<Term, Rational>();
    for (const [leaf, rate] of coefficients) {
      if (!isProduct(leaf) || leaf.args[0] !== leaf.args[1]) continue;
      const base = LinearSum.of(leaf.args[0]);
      const [[first, own] = [leaf, Rational.ONE]] = base.coefficients;
      const slope = (coefficients.get(first) ?? Rational.ZERO).div(own).div(rate);
      base.constant = base.constant.add(slope.div(Rational.from(2)));
      const root = expander.expand(base);
      candidates.push({
        polynomial: root.mul(root),
        isStrict: false,
        kind: SQUARE,
        subjects: [base.toTerm(REAL, terms)],
      });
    }
  }
  return candidates;
}

/** Positions and positive weights of candidates that contradict each other, whatever values their monomials have. */
function contradiction(candidates: readonly Candidate[], { budget }: Proof): [number, Rational][] | undefined {
  const simplex = new Simplex();
  const variables = new Map<string, number>();
  const variableOf = (key: string): number => variables.get(key) ?? variables.set(key, simplex.addVariable()).get(key)!;
  for (const [position, { polynomial, isStrict }] of candidates.entries()) {
    budget.enforce();
    const { summands } = polynomial;
    const constant = summands.find(([monomial]) => monomial.length === 0)?.[1] ?? Rational.ZERO;
    if (polynomial.degree === 0 && constant.sign() < (isStrict ? 1 : 0)) return [[position, Rational.ONE]];
    if (polynomial.degree === 0) continue;
    const row = summands.filter(([monomial]) => monomial.length > 0);
    const slack = simplex.addRow(row.map(([monomial, rate]) => [variableOf(monomialKey(monomial)), rate]));
    const limit = isStrict ? DeltaRational.strict(constant.neg(), false) : new DeltaRational(constant.neg());
    simplex.assertBound(sideOf(slack, false), limit, position);
  }
  const core = simplex.check();
  const weights = core && simplex.farkas();
  return core?.map((position, i) => [position, weights![i]]);
}

/** For each equation that a derived one comes from: the polynomial by which it is multiplied there. */
function multipliersOf(root: Equation): Map<Equation, Polynomial> {
  const multipliers = new Map([[root, Polynomial.monomial([])]]);
  for (const equation of [...ancestorsOf(root)].reverse()) {
    for (const [part, factor, monomial] of equation.parts) {
      const share = multipliers.get(equation)!.times(factor, monomial);
      multipliers.set(part, multipliers.get(part)?.add(share) ?? share);
    }
  }
  return multipliers;
}
