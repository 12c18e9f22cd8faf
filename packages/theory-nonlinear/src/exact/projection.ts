import { type Point, signAt } from '../algebra/evaluate.js';
import { type Nested, type Poly, derivative, keyOf, levelOf } from '../algebra/poly.js';
import type { Ring } from '../algebra/ring.js';

/** A result of `Ring.factors`. Each is made once, and keeps what has been computed from it. */
export interface Factor extends Nested {
  readonly id: number;
  discriminant?: readonly Factor[];
  readonly resultants: Map<Factor, readonly Factor[]>;
}

/**
 * Lazard's projection (McCallum, Parusiński and Paunescu, "Validity proof of Lazard's method for CAD construction").
 * Its results are factors in the lower variables. On a connected set where none of them changes the way in which it
 * vanishes, the roots of the projected factors move continuously, and neither appear nor meet.
 */
export class Projection {
  private readonly byKey = new Map<string, Factor>();
  private readonly factorisations = new Map<Poly, readonly Factor[]>();

  constructor(private readonly ring: Ring) {}

  factorsOf(p: Poly): readonly Factor[] {
    const { byKey, factorisations } = this;
    const intern = (factor: Nested): Factor => {
      const key = keyOf(factor);
      if (!byKey.has(key)) byKey.set(key, { ...factor, id: byKey.size, resultants: new Map() });
      return byKey.get(key)!;
    };
    if (!factorisations.has(p)) factorisations.set(p, this.ring.factors(p).map(intern));
    return factorisations.get(p)!;
  }

  /**
   * What keeps the number of roots of each factor around a point. Lazard's trailing coefficients are needed only if a
   * factor vanishes on the whole line; otherwise any coefficient that is not zero will do (Brown and McCallum,
   * "Enhancements to Lazard's method").
   */
  delineating(factors: readonly Factor[], point: Point): Factor[] {
    const witnesses = factors.map(({ coefficients }) =>
      coefficients.findLast((coefficient) => signAt(coefficient, point, this.ring) !== 0),
    );
    const isNullified = witnesses.includes(undefined);
    return factors.flatMap((factor, i) => {
      const { coefficients, variable } = factor;
      factor.discriminant ??= this.meeting(factor, derivative(factor, variable));
      const other = isNullified ? coefficients[0] : witnesses[i]!;
      return [...factor.discriminant, ...this.factorsOf(coefficients.at(-1)!), ...this.factorsOf(other)];
    });
  }

  /** What keeps the order among the roots of two factors, given what delineates each. */
  separating(a: Factor, b: Factor): readonly Factor[] {
    if (a.id > b.id) return this.separating(b, a);
    if (!a.resultants.has(b)) a.resultants.set(b, a === b ? [] : this.meeting(a, b));
    return a.resultants.get(b)!;
  }

  /** Where the roots of a common factor meet the others, the discriminants vanish, so that factor can be left out. */
  private meeting(a: Poly, b: Poly): readonly Factor[] {
    const { ring } = this;
    if (levelOf(a) !== levelOf(b) || typeof a === 'bigint') return [];
    const resultant = ring.resultant(a, b as Nested);
    if (resultant !== 0n) return this.factorsOf(resultant);
    const common = ring.gcd(a, b);
    const [left, right] = [ring.divide(a, common), ring.divide(b, common)];
    return levelOf(left) === a.variable ? this.meeting(left, right) : [];
  }
}
