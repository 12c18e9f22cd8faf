import { type Integer, type Rational, divExact, lcm, mulInt } from '@dpllt/core';
import type { Equation } from './tableau.js';

/** A variable with its coefficient. */
export type Monomial = readonly [variable: number, coefficient: Rational];

/** A sum in integers over one denominator, with each slack replaced by its definition. */
export function flatten(sum: Iterable<Monomial>, definitionOf: (variable: number) => Monomial[] | undefined): Equation {
  const plain = new Map<number, Rational>();
  const add = (leaf: number, part: Rational): unknown => plain.set(leaf, plain.get(leaf)?.add(part) ?? part);
  for (const [variable, factor] of sum) {
    const definition = definitionOf(variable);
    if (!definition) add(variable, factor);
    else for (const [leaf, coefficient] of definition) add(leaf, coefficient.mul(factor));
  }
  let denominator: Integer = 1;
  for (const { den } of plain.values()) if (den !== 1) denominator = lcm(denominator, den);
  const variables: number[] = [];
  const coefficients: Integer[] = [];
  for (const [variable, { num, den }] of plain) {
    if (num === 0) continue;
    variables.push(variable);
    coefficients.push(mulInt(num, divExact(denominator, den)));
  }
  return { denominator, variables, coefficients };
}
