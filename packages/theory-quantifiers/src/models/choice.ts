import { BOOL, DISTINCT, EQ, ITE, type Model, Rational, type Term, type TermStore, subterms } from '@dpllt/core';
import {
  DIV,
  INT,
  LE,
  LinearSum,
  REAL,
  TO_INT,
  floorOf,
  isLeaf,
  isNumeric,
  mentioning,
  numberOf,
} from '@dpllt/theory-arith';

/** How far from a boundary an integer is looked for. */
const MAX_DISTANCE = 100;
const HALF = Rational.of(1, 2);

/**
 * Terms that may take the place of variables in a formula which the model satisfies, and that serve many other models
 * too: each lies at or near a point where a comparison changes (Reynolds, King and Kuncak, "Solving quantified linear
 * arithmetic by counterexample-guided instantiation"). The formula has no quantifiers.
 */
export function termsFor(variables: readonly Term[], formula: Term, model: Model, terms: TermStore): Term[] {
  let chosen = [...variables];
  let rest = formula;
  for (const variable of variables) {
    const choice = new Map([[variable, termFor(variable, rest, model, terms)]]);
    chosen = chosen.map((term) => terms.substitute(term, choice));
    rest = terms.substitute(rest, choice);
  }
  return chosen;
}

function termFor(variable: Term, formula: Term, model: Model, terms: TermStore): Term {
  const { sort } = variable;
  if (!isNumeric(sort)) return sort === BOOL ? terms.value(model.evaluate(variable), sort) : variable;
  const valueOf = (term: Term): Rational => model.evaluate(term) as Rational;
  const value = valueOf(variable);
  const distanceTo = (point: LinearSum): Rational => value.sub(point.evaluate(valueOf));
  const boundaries = boundariesOf(variable, formula, model)
    .map((point) => (sort === INT ? LinearSum.of(floorOf(point, terms)) : point))
    .sort((a, b) => distanceTo(a).abs().compare(distanceTo(b).abs()));
  const below = boundaries.find((point) => distanceTo(point).sign() >= 0);
  const above = boundaries.find((point) => distanceTo(point).sign() < 0);
  const starts = [below ?? [], above ?? [], new LinearSum()].flat();
  const shifted = (start: LinearSum, shift: Rational): Term =>
    new LinearSum(shift).addSum(start, Rational.ONE).toTerm(sort, terms);
  const fits = (term: Term): boolean => model.evaluate(terms.substitute(formula, new Map([[variable, term]]))) === true;

  if (sort === REAL && below && above) starts.splice(1, 0, below.times(HALF).addSum(above, HALF));
  for (let distance = 0; distance <= MAX_DISTANCE; distance++) {
    const shifts = [Rational.of(distance), Rational.of(-distance)];
    const found = starts.flatMap((start) => shifts.map((shift) => shifted(start, shift))).find(fits);
    if (found) return found;
  }
  return shifted(starts[0], distanceTo(starts[0]));
}

/** Roughly where each comparison changes: rounding is left out, and whatever else hides the variable keeps its value. */
function boundariesOf(variable: Term, formula: Term, model: Model): LinearSum[] {
  const hasVariable = mentioning((term) => term === variable);
  const forms = new Map<Term, LinearSum>();
  const smooth = (sum: LinearSum): LinearSum => {
    const smoothed = new LinearSum(sum.constant);
    for (const [leaf, coefficient] of sum.coefficients)
      smoothed.addSum(forms.get(leaf) ?? LinearSum.of(leaf), coefficient);
    return smoothed;
  };
  const formOf = (leaf: Term): LinearSum => {
    const { operator, args } = leaf;
    if (operator === ITE) return smooth(LinearSum.of(args[model.evaluate(args[0]) ? 1 : 2]));
    if (operator === DIV) return smooth(LinearSum.of(args[0])).times(numberOf(args[1])!.inverse());
    return operator === TO_INT ? smooth(LinearSum.of(args[0])) : new LinearSum(model.evaluate(leaf) as Rational);
  };
  const boundaries: LinearSum[] = [];
  for (const term of subterms([formula], ({ args }) => args.filter(hasVariable))) {
    const { operator, args, sort } = term;
    if (args.length > 0 && isNumeric(sort) && isLeaf(term)) forms.set(term, formOf(term));
    if (![LE, EQ, DISTINCT].includes(operator) || !isNumeric(args[0].sort)) continue;
    for (const difference of args.flatMap((left, i) =>
      args.slice(0, i).map((right) => smooth(LinearSum.difference(left, right))),
    )) {
      const factor = difference.coefficients.get(variable);
      if (factor) boundaries.push(difference.times(factor.inverse().neg()).addLeaf(variable, Rational.ONE));
    }
  }
  return boundaries;
}
