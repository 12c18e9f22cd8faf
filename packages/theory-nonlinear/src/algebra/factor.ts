// Factoring over the integers, after Zassenhaus: factor modulo a small prime, lift the factors to a modulus above any
// coefficient that a true factor can have, and try their products.
import { Random, gcd } from '@dpllt/core';
import type { Meter } from './meter.js';
import { type Dense, Residues } from './modular.js';

/** Among so many primes, the one with the fewest factors is taken. */
const PRIMES_TRIED = 3;
const FEW_FACTORS = 6;
const X: Dense = [0n, 1n];

/** The polynomial with coprime coefficients, the last one positive, that is a multiple of this one. */
export function primitive(p: Dense): Dense {
  let content = 0n;
  for (const coefficient of p) if (content !== 1n) content = BigInt(gcd(content, coefficient));
  return p.map((coefficient) => coefficient / (p.at(-1)! < 0n ? -content : content));
}

/** The irreducible factors of a primitive polynomial that has no repeated one. */
export function irreducibleFactors(p: Dense, meter: Meter): Dense[] {
  if (p.length <= 2) return [p];
  const { field, factors } = factorModuloPrime(p, meter);
  if (factors.length === 1) return [p];
  // Mignotte's bound, times the leading coefficient, with room for the sign.
  const bound = (p.at(-1)! * p.reduce((norm, c) => norm + (c < 0n ? -c : c), 0n)) << BigInt(p.length);
  const rings = [field];
  while (rings.at(-1)!.modulus <= bound) rings.push(new Residues(rings.at(-1)!.modulus ** 2n, meter));
  const lifted = factors.map((factor) => lift(factor, p, rings));
  return recombine(p, lifted, rings.at(-1)!, meter);
}

function factorModuloPrime(p: Dense, meter: Meter): { field: Residues; factors: Dense[] } {
  const derivative = p.slice(1).map((coefficient, i) => coefficient * BigInt(i + 1));
  let best: { field: Residues; factors: Dense[] } | undefined;
  for (let prime = 3, tried = 0; tried < PRIMES_TRIED && !(best && best.factors.length <= FEW_FACTORS); prime += 2) {
    if (!isOddPrime(prime) || p.at(-1)! % BigInt(prime) === 0n) continue;
    const field = new Residues(BigInt(prime), meter);
    const image = field.monic(field.reduce(p));
    if (field.gcd(image, field.reduce(derivative)).length > 1) continue;
    const factors = splitByDegree(image, field);
    if (!best || factors.length < best.factors.length) best = { field, factors };
    tried++;
  }
  return best!;
}

function isOddPrime(odd: number): boolean {
  for (let divisor = 3; divisor * divisor <= odd; divisor += 2) if (odd % divisor === 0) return false;
  return true;
}

/** x^(q^d) - x is the product of the irreducible polynomials whose degrees divide d. */
function splitByDegree(monic: Dense, field: Residues): Dense[] {
  const factors: Dense[] = [];
  let [rest, power] = [monic, X];
  for (let degree = 1; 2 * degree < rest.length; degree++) {
    power = field.powerModulo(power, field.modulus, rest);
    const part = field.gcd(rest, field.sub(power, X));
    if (part.length === 1) continue;
    factors.push(...splitEqualDegrees(part, degree, field));
    [rest] = field.divide(rest, part);
  }
  return rest.length > 1 ? [...factors, rest] : factors;
}

/** A random polynomial is a square modulo about half of the factors (Cantor and Zassenhaus). */
function splitEqualDegrees(product: Dense, degree: number, field: Residues): Dense[] {
  const random = new Random(0);
  const exponent = field.modulus ** BigInt(degree) / 2n;
  const factors: Dense[] = [];
  for (const pending = [product]; pending.length > 0;) {
    const part = pending.pop()!;
    if (part.length === degree + 1) {
      factors.push(part);
      continue;
    }
    const probe = part.map(() => BigInt(random.below(Number(field.modulus))));
    const half = field.gcd(part, field.sub(field.powerModulo(probe, exponent, part), [1n]));
    pending.push(...[half, field.divide(part, half)[0]].filter(({ length }) => length > 1));
  }
  return factors;
}

/** Newton's method on a monic factor, along with the inverse of its cofactor. Each ring squares the modulus (Hensel). */
function lift(irreducible: Dense, p: Dense, [field, ...rings]: readonly Residues[]): Dense {
  let factor = irreducible;
  const fieldSize = field.modulus ** BigInt(factor.length - 1);
  let inverse = field.powerModulo(field.divide(p, factor)[0], fieldSize - 2n, factor);
  for (const ring of rings) {
    const error = ring.sub([], ring.divide(p, factor)[1]);
    factor = ring.sub(factor, ring.mulModulo(inverse, error, factor));
    const nearlyOne = ring.mulModulo(inverse, ring.divide(p, factor)[0], factor);
    inverse = ring.mulModulo(inverse, ring.sub([2n], nearlyOne), factor);
  }
  return factor;
}

function recombine(p: Dense, lifted: readonly Dense[], ring: Residues, meter: Meter): Dense[] {
  const { modulus } = ring;
  const signed = (residue: bigint): bigint => (2n * residue > modulus ? residue - modulus : residue);
  const factors: Dense[] = [];
  let [rest, unused] = [p, lifted];
  const divisorFrom = (subset: readonly Dense[]): boolean => {
    meter.spend(2 + subset.length);
    const leading = rest.at(-1)!;
    const constant = signed(subset.reduce((product, factor) => (product * factor[0]) % modulus, leading));
    if (constant !== 0n && (leading * rest[0]) % constant !== 0n) return false;
    const candidate = primitive(subset.reduce((a, b) => ring.mul(a, b), [leading]).map(signed));
    const quotient = exactQuotient(rest, candidate);
    if (!quotient) return false;
    factors.push(candidate);
    [rest, unused] = [quotient, unused.filter((factor) => !subset.includes(factor))];
    return true;
  };
  for (let size = 1; 2 * size <= unused.length;) if (!someSubset(unused, size, [], divisorFrom)) size++;
  return [...factors, rest];
}

function someSubset<T>(items: readonly T[], size: number, chosen: T[], test: (subset: T[]) => boolean): boolean {
  if (size === 0) return test(chosen);
  return items.some((item, i) => someSubset(items.slice(i + 1), size - 1, [...chosen, item], test));
}

function exactQuotient(dividend: Dense, divisor: Dense): Dense | undefined {
  const degree = divisor.length - 1;
  const rest = [...dividend];
  for (let i = rest.length - 1; i >= degree; i--) {
    if (rest[i] % divisor[degree] !== 0n) return undefined;
    rest[i] /= divisor[degree];
    for (let j = 0; j < degree; j++) rest[i - degree + j] -= rest[i] * divisor[j];
  }
  return rest.slice(0, degree).every((coefficient) => coefficient === 0n) ? rest.slice(degree) : undefined;
}
