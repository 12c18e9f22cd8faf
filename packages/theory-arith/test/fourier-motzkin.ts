import { Rational } from '@dpllt/core';

/** Σ coefficients[i] · x_i <= bound, or < bound. */
export interface Inequality {
  coefficients: Rational[];
  bound: Rational;
  isStrict: boolean;
}

export function scaled({ coefficients, bound, isStrict }: Inequality, factor: Rational): Inequality {
  return { coefficients: coefficients.map((c) => c.mul(factor)), bound: bound.mul(factor), isStrict };
}

export function added(a: Inequality, b: Inequality): Inequality {
  return {
    coefficients: a.coefficients.map((c, i) => c.add(b.coefficients[i])),
    bound: a.bound.add(b.bound),
    isStrict: a.isStrict || b.isStrict,
  };
}

export function dot(coefficients: Rational[], values: Rational[]) {
  return coefficients.reduce((sum, c, i) => sum.add(c.mul(values[i])), Rational.ZERO);
}

export function holds({ coefficients, bound, isStrict }: Inequality, values: Rational[]) {
  return dot(coefficients, values).compare(bound) < (isStrict ? 0 : 1);
}

export function isContradiction(inequality: Inequality) {
  return inequality.coefficients.every((c) => c.isZero()) && !holds(inequality, inequality.coefficients);
}

/** The naive twin of the simplex. */
export function isSatisfiable(system: Inequality[]) {
  for (let i = 0; i < (system[0]?.coefficients.length ?? 0); i++) {
    const withSign = (sign: number) => system.filter((row) => row.coefficients[i].sign() === sign);
    const unit = (row: Inequality) => scaled(row, row.coefficients[i].abs().inverse());
    const lowers = withSign(-1).map(unit);
    const uppers = withSign(1).map(unit);
    system = [...withSign(0), ...lowers.flatMap((lower) => uppers.map((upper) => added(lower, upper)))];
  }
  return !system.some(isContradiction);
}
