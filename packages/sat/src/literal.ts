/** A variable or its negation: 2·variable for the variable itself, 2·variable + 1 for its negation. */
export type Literal = number;

export const NO_LITERAL = -1;

export function literalOf(variable: number, negated = false): Literal {
  return 2 * variable + (negated ? 1 : 0);
}

export function variableOf(literal: Literal): number {
  return literal >> 1;
}

export function negate(literal: Literal): Literal {
  return literal ^ 1;
}

export function isNegated(literal: Literal): boolean {
  return (literal & 1) === 1;
}
