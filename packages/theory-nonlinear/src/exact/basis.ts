import { Rational } from '@dpllt/core';
import type { Meter } from '../algebra/meter.js';
import { bitLength, productEffort } from '../algebra/meter.js';
import { type Monomial, Polynomial, compareMonomials, divides, without } from '../language/polynomial.js';

/** A multiple of an equation. */
type Part = readonly [equation: Equation, factor: Rational, monomial: Monomial];

/** A polynomial that is zero: a given one, or the sum of its parts. */
export interface Equation {
  readonly polynomial: Polynomial;
  readonly parts: readonly Part[];
}

/** Longer consequences seldom lead anywhere. */
const MAX_SIZE = 80;

/**
 * Combines equations so that their greatest monomials cancel (Buchberger), lowest degrees first. It leaves out what is
 * too long or of too high a degree, so the result need not be a Gröbner basis; but all that it derives is true.
 */
export class Basis {
  /** No member's greatest monomial divides another's. */
  members: Equation[] = [];
  private readonly pending: Equation[];
  private readonly pairs: { a: Equation; b: Equation; degree: number }[] = [];

  constructor(
    given: readonly Equation[],
    private readonly maxDegree: number,
  ) {
    this.pending = given.toSorted((a, b) => b.polynomial.degree - a.polynomial.degree);
  }

  /** If the meter stops it, the members are still good. */
  complete(meter: Meter): void {
    for (let next; (next = this.pending.pop() ?? this.nextCombination(meter));) this.insert(next, meter);
  }

  /** What remains of a polynomial, and the equation that is the difference: remainder - polynomial. */
  reduce(polynomial: Polynomial, meter: Meter): { remainder: Polynomial; parts: Part[] } {
    const parts: Part[] = [];
    let remainder = polynomial;
    for (let done = 0; done < remainder.size;) {
      const [monomial, coefficient] = remainder.summands[done];
      meter.spend(0.03 * this.members.length);
      const divisor = this.members.find((member) => divides(headOf(member), monomial));
      if (!divisor) {
        done++;
        continue;
      }
      const factor = coefficient.div(divisor.polynomial.summands[0][1]).neg();
      const part: Part = [divisor, factor, without(monomial, headOf(divisor))];
      const bits = bitLength(factor.numerator) + bitLength(factor.denominator);
      meter.spend(0.3 * remainder.size + divisor.polynomial.size * (1 + (bits > 50 ? 100 * productEffort(bits) : 0)));
      remainder = remainder.add(valueOf(part));
      parts.push(part);
    }
    return { remainder, parts };
  }

  private insert(equation: Equation, meter: Meter): void {
    const { remainder, parts } = this.reduce(equation.polynomial, meter);
    if (remainder.size === 0 || remainder.size > Math.max(MAX_SIZE, equation.polynomial.size)) return;
    const added: Equation = { polynomial: remainder, parts: [[equation, Rational.ONE, []], ...parts] };
    const head = headOf(added);
    const isDisplaced = (member: Equation): boolean => divides(head, headOf(member));
    meter.spend(0.2 * this.members.length);
    this.pending.push(...this.members.filter(isDisplaced));
    this.members = this.members.filter((member) => !isDisplaced(member));
    for (const member of this.members) {
      const rest = without(headOf(member), head);
      const degree = head.length + rest.length;
      if (rest.length < headOf(member).length && degree <= this.maxDegree)
        this.pairs.push({ a: added, b: member, degree });
    }
    this.members.push(added);
    this.members.sort((a, b) => compareMonomials(headOf(a), headOf(b)));
  }

  private nextCombination(meter: Meter): Equation | undefined {
    const { pairs, members } = this;
    while (pairs.length > 0) {
      meter.spend(2 + 0.01 * pairs.length);
      const lowest = pairs.reduce((best, { degree }, i) => (degree < pairs[best].degree ? i : best), 0);
      const [{ a, b }] = pairs.splice(lowest, 1);
      if (!members.includes(a) || !members.includes(b)) continue;
      const parts: Part[] = [
        [a, a.polynomial.summands[0][1].inverse(), without(headOf(b), headOf(a))],
        [b, b.polynomial.summands[0][1].inverse().neg(), without(headOf(a), headOf(b))],
      ];
      return { polynomial: valueOf(parts[0]).add(valueOf(parts[1])), parts };
    }
    return undefined;
  }
}

function headOf({ polynomial }: Equation): Monomial {
  return polynomial.summands[0][0];
}

function valueOf([{ polynomial }, factor, monomial]: Part): Polynomial {
  return polynomial.times(factor, monomial);
}

/** The equations that a derived one comes from, each after its own parts, and itself last. */
export function ancestorsOf(root: Equation): Set<Equation> {
  const found = new Set<Equation>();
  for (const stack = [root]; stack.length > 0;) {
    const open = stack.at(-1)!.parts.filter(([part]) => !found.has(part));
    if (open.length === 0) found.add(stack.pop()!);
    for (const [part] of open) stack.push(part);
  }
  return found;
}
