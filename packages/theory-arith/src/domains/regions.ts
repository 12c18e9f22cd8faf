import { Rational } from '@dpllt/core';
import { type LinearConstraint, coefficientsOf, upperSidesOf } from '../language/constraint.js';
import { DIFFERENCES, type Encoding, OCTAGONS, type Sum } from './encodings.js';
import type { Bound } from './matrix.js';
import { type Inequality, Polytope } from './polytope.js';

export type NumberKind = 'Int' | 'Real';

const CONTRADICTION: Inequality = { sum: new Map(), bound: { value: Rational.MINUS_ONE, isStrict: false } };

/** A set of points, given by a conjunction of constraints of one shape. Immutable, and always in canonical form. */
export abstract class Region {
  /** Undefined for the empty set. */
  private polytope: Polytope | undefined;
  /** For a result of `widen`: the inequalities that it kept, without their consequences. */
  private kept: readonly Inequality[] | undefined = undefined;

  /** @internal */
  protected constructor(
    private readonly encoding: Encoding,
    readonly kind: NumberKind,
    constraints: Iterable<LinearConstraint>,
  ) {
    if (kind !== 'Int' && kind !== 'Real') throw new TypeError(`expected 'Int' or 'Real', got ${String(kind)}`);
    this.polytope = this.everything().restrict(this.read(constraints));
  }

  isSatisfiable(): boolean {
    return this.polytope !== undefined;
  }

  /** A point of the region, with a value for each variable that it has been told of. */
  solution(): Map<string, Rational> | undefined {
    return this.polytope?.point();
  }

  /** The least upper bound of a sum: undefined if it has none, and an error if the region is empty. */
  upperBound(terms: LinearConstraint['terms']): Bound | undefined {
    const sum = this.sumOf(terms);
    if (!this.polytope) throw new RangeError('an unsatisfiable region has no least upper bounds');
    return this.polytope.upperBound(sum);
  }

  /** The canonical form: every bound that holds, at its tightest. Equivalent regions give equal lists. */
  constraints(): LinearConstraint[] {
    return this.inequalities().map(({ sum, bound }) => ({
      terms: Object.fromEntries([...sum].map(([name, coefficient]) => [name, coefficient.sign()])),
      relation: bound.isStrict ? '<' : '<=',
      bound: bound.value,
    }));
  }

  /** Whether every point of this region satisfies the other, or all the constraints. */
  implies(other: this | Iterable<LinearConstraint>): boolean {
    const inequalities = other instanceof Region ? this.alike(other).inequalities() : this.read(other);
    return inequalities.every((inequality) => this.polytope?.satisfies(inequality) ?? true);
  }

  equals(other: this): boolean {
    return this.implies(this.alike(other)) && other.implies(this);
  }

  /** The intersection with another region, or with constraints. One constraint takes quadratic time. */
  meet(other: this | Iterable<LinearConstraint>): this {
    const inequalities = other instanceof Region ? this.alike(other).inequalities() : this.read(other);
    return this.derive(this.polytope?.restrict(inequalities));
  }

  /** The least region of this shape that contains both. */
  join(other: this): this {
    const [own, others] = [this.polytope, this.alike(other).polytope];
    return this.derive(own && others ? own.hull(others) : (own ?? others));
  }

  /** A region that contains both, without the bounds that `next` breaks. Widening again and again comes to a halt. */
  widen(next: this): this {
    const { polytope } = this.alike(next);
    if (!this.polytope || !polytope) return this.polytope ? this : next;
    // Starting from the canonical form each time could bring a dropped bound back for ever.
    const kept = (this.kept ?? this.inequalities()).filter((inequality) => polytope.satisfies(inequality));
    return this.derive(this.everything().restrict(kept), kept);
  }

  /** What the region says of these variables alone: the others are quantified away. */
  project(variables: Iterable<string>): this {
    return this.derive(this.polytope?.over(namesOf(variables)));
  }

  /** Quantifies these variables away. */
  forget(variables: Iterable<string>): this {
    const forgotten = namesOf(variables);
    return this.project(this.polytope?.variables.filter((name) => !forgotten.has(name)) ?? []);
  }

  /** The canonical form as text, such as 'x <= 3, x - y < 1/2'. */
  toString(): string {
    if (!this.polytope) return 'false';
    const texts = this.inequalities().map(({ sum, bound }) => {
      return `${formatSum(sum)} ${bound.isStrict ? '<' : '<='} ${bound.value}`;
    });
    return texts.join(', ') || 'true';
  }

  private inequalities(): Inequality[] {
    return this.polytope?.inequalities() ?? [CONTRADICTION];
  }

  private everything(): Polytope {
    return Polytope.everything(this.encoding, this.kind === 'Int');
  }

  private derive(polytope: Polytope | undefined, kept?: readonly Inequality[]): this {
    const region = new (this.constructor as new (kind: NumberKind) => this)(this.kind);
    region.polytope = polytope;
    region.kept = kept;
    return region;
  }

  private alike(other: this): this {
    if (other?.encoding === this.encoding && other.kind === this.kind) return other;
    throw new TypeError(`expected another ${this.encoding.name} over ${this.kind}`);
  }

  private sumOf(terms: LinearConstraint['terms']): Sum {
    const sum = new Map(coefficientsOf(terms).filter(([, coefficient]) => !coefficient.isZero()));
    if (this.encoding.admits(sum)) return sum;
    const { name, shapes } = this.encoding;
    throw new RangeError(`${formatSum(sum)} does not fit the ${name}, which bounds multiples of ${shapes}`);
  }

  private read(constraints: Iterable<LinearConstraint>): Inequality[] {
    return [...constraints].flatMap(({ terms, relation, bound }) => {
      const [sum, value] = [this.sumOf(terms), Rational.from(bound)];
      const isStrict = relation === '<' || relation === '>';
      return upperSidesOf(relation).map((isUpper) => ({
        sum: isUpper ? sum : new Map([...sum].map(([name, coefficient]) => [name, coefficient.neg()])),
        bound: { value: isUpper ? value : value.neg(), isStrict },
      }));
    });
  }
}

/** A difference-bound matrix: constraints on x and on x - y. */
export class Dbm extends Region {
  /** Keeps the compiler from taking an octagon for a DBM. */
  declare private readonly isDbm: true;

  constructor(kind: NumberKind, constraints: Iterable<LinearConstraint> = []) {
    super(DIFFERENCES, kind, constraints);
  }
}

/** Constraints on x, on x - y and on x + y. */
export class Octagon extends Region {
  declare private readonly isOctagon: true;

  constructor(kind: NumberKind, constraints: Iterable<LinearConstraint> = []) {
    super(OCTAGONS, kind, constraints);
  }
}

function namesOf(variables: Iterable<string>): Set<string> {
  if (typeof variables === 'string') throw new TypeError(`expected a list of variables, such as ['${variables}']`);
  return new Set(variables);
}

function formatSum(sum: Sum): string {
  const summands = [...sum].map(([name, coefficient]) => {
    const size = coefficient.abs();
    return `${coefficient.sign() < 0 ? '-' : '+'} ${size.equals(Rational.ONE) ? '' : `${size} `}${name}`;
  });
  return summands.join(' ').replace(/^\+ /, '').replace(/^- /, '-');
}
