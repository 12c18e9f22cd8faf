import { ADD, EQ, INT, LE, MUL, NOT, REAL, Rational, type Term } from 'dpllt/plugin';

/** Σ coefficient · name, related to a bound. The names are printed terms. */
export interface Constraint {
  readonly terms: Record<string, Rational>;
  readonly relation: '<' | '<=' | '=';
  readonly bound: Rational;
}

/** A sum that takes more steps to unfold is too long to read anyway. */
const MAX_UNFOLDED = 500;

/** What an arithmetic literal says if it holds (or if it fails); undefined for any other, and for a disequality. */
export function constraintOf(literal: Term, holds = true): Constraint | undefined {
  const { operator, args } = literal;
  if (operator === NOT) return constraintOf(args[0], !holds);
  const isEquality = operator === EQ && holds && (args[0].sort === INT || args[0].sort === REAL);
  if (operator !== LE && !isEquality) return undefined;

  const sign = holds ? Rational.ONE : Rational.MINUS_ONE;
  const coefficients = new Map<string, Rational>();
  let bound = Rational.ZERO;
  const pending: [Term, Rational][] = [
    [args[0], sign],
    [args[1], sign.neg()],
  ];
  for (const [term, factor] of pending) {
    const [first, second] = term.args;
    if (pending.length > MAX_UNFOLDED) return undefined;
    if (term.value instanceof Rational) bound = bound.sub(term.value.mul(factor));
    else if (term.operator === MUL && first.value instanceof Rational) pending.push([second, factor.mul(first.value)]);
    else if (term.operator === ADD || term.operator.name === 'to_real')
      for (const arg of term.args) pending.push([arg, factor]);
    else coefficients.set(`${term}`, factor.add(coefficients.get(`${term}`) ?? Rational.ZERO));
  }
  const terms = Object.fromEntries([...coefficients].filter(([, coefficient]) => !coefficient.isZero()));
  if (holds) return { terms, relation: isEquality ? '=' : '<=', bound };
  return args[0].sort === INT
    ? { terms, relation: '<=', bound: bound.sub(Rational.ONE) }
    : { terms, relation: '<', bound };
}

export const showNumber = (number: Rational): string => `${number}`.replace('-', '−');

/** In the usual notation. Unless `mayFlip` is false, −x ≤ −3 becomes x ≥ 3. */
export function showConstraint(
  { terms, relation, bound }: Constraint,
  { mayFlip = true, isUnequal = false } = {},
): string {
  const signs = Object.values(terms).map((coefficient) => coefficient.sign());
  const isFlipped = mayFlip && signs.includes(-1) && !signs.includes(1);
  const signed = (number: Rational): Rational => (isFlipped ? number.neg() : number);
  const summands = Object.entries(terms)
    .map(([name, coefficient]) => ({ name, coefficient: signed(coefficient) }))
    .sort((a, b) => b.coefficient.sign() - a.coefficient.sign())
    .map(({ name, coefficient }, i) => {
      const [minus, plus] = i === 0 ? ['−', ''] : [' − ', ' + '];
      const sign = coefficient.sign() < 0 ? minus : plus;
      return `${sign}${coefficient.abs().equals(Rational.ONE) ? '' : `${coefficient.abs()}·`}${name}`;
    });
  const symbol = { '<': '<>', '<=': '≤≥', '=': isUnequal ? '≠≠' : '==' }[relation][isFlipped ? 1 : 0];
  return `${summands.join('') || '0'} ${symbol} ${showNumber(signed(bound))}`;
}
