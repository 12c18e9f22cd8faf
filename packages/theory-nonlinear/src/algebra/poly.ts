/**
 * A polynomial over the integers in numbered variables, nested: a polynomial in its highest variable, whose
 * coefficients are polynomials in the lower ones. Each polynomial has one representation.
 */
export type Poly = bigint | Nested;

export interface Nested {
  readonly variable: number;
  /** From the constant one up. There are at least two, and the last is not zero. */
  readonly coefficients: readonly Poly[];
}

/** Takes the array over. */
export function nest(variable: number, coefficients: Poly[]): Poly {
  while (coefficients.at(-1) === 0n) coefficients.pop();
  return coefficients.length > 1 ? { variable, coefficients } : (coefficients[0] ?? 0n);
}

export function powerOf(variable: number, exponent = 1): Poly {
  return nest(variable, [...new Array<Poly>(exponent).fill(0n), 1n]);
}

/** The highest variable; -Infinity for a number. */
export function levelOf(p: Poly): number {
  return typeof p === 'bigint' ? -Infinity : p.variable;
}

/** The coefficients in a variable that is not below the polynomial's level. */
export function coefficientsIn(p: Poly, variable: number): readonly Poly[] {
  return typeof p !== 'bigint' && p.variable === variable ? p.coefficients : p === 0n ? [] : [p];
}

export function degreeIn(p: Poly, variable: number): number {
  if (typeof p === 'bigint' || p.variable < variable) return 0;
  if (p.variable === variable) return p.coefficients.length - 1;
  return p.coefficients.reduce<number>((most, each) => Math.max(most, degreeIn(each, variable)), 0);
}

export function variablesOf(p: Poly, found = new Set<number>()): Set<number> {
  if (typeof p === 'bigint') return found;
  for (const coefficient of p.coefficients) variablesOf(coefficient, found);
  return found.add(p.variable);
}

export function leadingNumber(p: Poly): bigint {
  return typeof p === 'bigint' ? p : leadingNumber(p.coefficients.at(-1)!);
}

export function keyOf(p: Poly): string {
  return typeof p === 'bigint' ? p.toString(32) : `${p.variable}(${p.coefficients.map(keyOf).join()})`;
}

export function add(a: Poly, b: Poly): Poly {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a + b;
  if (a === 0n || b === 0n) return a === 0n ? b : a;
  const variable = Math.max(levelOf(a), levelOf(b));
  const sum = [...coefficientsIn(a, variable)];
  coefficientsIn(b, variable).forEach((coefficient, i) => (sum[i] = add(sum[i] ?? 0n, coefficient)));
  return nest(variable, sum);
}

export function scaled(p: Poly, factor: bigint): Poly {
  if (typeof p === 'bigint') return p * factor;
  return factor === 1n ? p : mapCoefficients(p, (coefficient) => scaled(coefficient, factor));
}

export function derivative(p: Poly, variable: number): Poly {
  if (typeof p === 'bigint' || p.variable < variable) return 0n;
  if (p.variable > variable) return mapCoefficients(p, (coefficient) => derivative(coefficient, variable));
  return nest(
    variable,
    p.coefficients.slice(1).map((coefficient, i) => scaled(coefficient, BigInt(i + 1))),
  );
}

/** The results must lie below the polynomial's level. */
export function mapCoefficients({ variable, coefficients }: Nested, map: (coefficient: Poly) => Poly): Poly {
  return nest(variable, coefficients.map(map));
}

export function signOf(value: bigint): number {
  return value > 0n ? 1 : value < 0n ? -1 : 0;
}
