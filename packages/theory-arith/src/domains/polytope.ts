import { Rational } from '@dpllt/core';
import { Map as ImmutableMap } from 'immutable';
import type { Encoding, Signed, Sum } from './encodings.js';
import { type Bound, BoundMatrix, ZERO_BOUND, isTighter, scaleBound, wholeBound } from './matrix.js';

export interface Inequality {
  readonly sum: Sum;
  readonly bound: Bound;
}

/**
 * A set of points that is not empty, as a matrix in some encoding. Immutable.
 *
 * The variables are numbered in the order of their names. The matrix is canonical: each entry is the tightest bound
 * that holds of all the points. So entries can be compared, joined and dropped one by one.
 */
export class Polytope {
  readonly numbers: ImmutableMap<string, number>;

  private constructor(
    private readonly encoding: Encoding,
    private readonly isInteger: boolean,
    readonly variables: readonly string[],
    private readonly matrix: BoundMatrix,
  ) {
    this.numbers = ImmutableMap(variables.map((name, number) => [name, number] as const));
  }

  static everything(encoding: Encoding, isInteger: boolean): Polytope {
    return new Polytope(encoding, isInteger, [], new BoundMatrix(encoding.sizeFor(0), () => undefined));
  }

  /** A copy with just these variables: the others are projected away, and new ones are free. */
  over(names: Iterable<string>): Polytope {
    const { encoding } = this;
    const variables = [...new Set(names)].sort();
    const formerNodes = Array.from({ length: encoding.sizeFor(variables.length) }, (_, node) => {
      const meaning = encoding.meaningOf(node);
      if (!meaning) return node;
      const variable = this.numbers.get(variables[meaning.variable]);
      return variable === undefined ? undefined : encoding.nodeFor({ variable, sign: meaning.sign });
    });
    const matrix = new BoundMatrix(formerNodes.length, (i, j) => {
      const [row, column] = [formerNodes[i], formerNodes[j]];
      return row === undefined || column === undefined ? undefined : this.matrix.get(row, column);
    });
    return new Polytope(encoding, this.isInteger, variables, matrix);
  }

  /** The points that also satisfy the inequalities, unless there are none. */
  restrict(inequalities: readonly Inequality[]): Polytope | undefined {
    const result = this.over(this.variables.concat(inequalities.flatMap(({ sum }) => [...sum.keys()])));
    const { matrix } = result;
    const pivots = new Set<number>();
    for (const { sum, bound } of inequalities) {
      if (sum.size === 0 && isTighter(bound, ZERO_BOUND)) return undefined;
      for (const [i, j, factor] of result.entriesFor(sum)) {
        const scaled = scaleBound(bound, factor)!;
        if (matrix.tighten(i, j, this.isInteger ? wholeBound(scaled) : scaled)) pivots.add(i).add(j);
      }
    }
    return matrix.close(pivots) && this.encoding.complete(matrix, this.isInteger) ? result : undefined;
  }

  /** The least polytope of this encoding around both. Only the variables that both bound can stay bounded. */
  hull(other: Polytope): Polytope {
    const variables = this.variables.filter((name) => other.numbers.has(name));
    const [own, others] = [this.over(variables), other.over(variables)];
    const looser = (a: Bound | undefined, b: Bound | undefined): Bound | undefined => (isTighter(a, b) ? b : a);
    const matrix = new BoundMatrix(own.matrix.size, (i, j) => looser(own.matrix.get(i, j), others.matrix.get(i, j)));
    return new Polytope(this.encoding, this.isInteger, own.variables, matrix);
  }

  upperBound(sum: Sum): Bound | undefined {
    if (sum.size === 0) return ZERO_BOUND;
    if ([...sum.keys()].some((name) => !this.numbers.has(name))) return undefined;
    const [[i, j, factor]] = this.entriesFor(sum);
    return scaleBound(this.matrix.get(i, j), factor.inverse());
  }

  satisfies({ sum, bound }: Inequality): boolean {
    return !isTighter(bound, this.upperBound(sum));
  }

  /** Every bound, once, with coefficients of ±1, in an order that depends on the points alone. */
  inequalities(): Inequality[] {
    const inequalities: Inequality[] = [];
    for (let i = 0; i < this.matrix.size; i++) {
      for (let j = 0; j < this.matrix.size; j++) {
        if (i === j || !this.matrix.get(i, j)) continue;
        const sum = this.sumAt(i, j);
        if (this.entriesFor(sum).every(([row]) => row >= i)) inequalities.push({ sum, bound: this.upperBound(sum)! });
      }
    }
    return inequalities;
  }

  /** One of the points. As the matrix is canonical, any values that fit the first variables extend to the rest. */
  point(): Map<string, Rational> {
    const values = new Map<string, Rational>();
    for (const name of this.variables) {
      const [above, below] = [Rational.ONE, Rational.MINUS_ONE].map((sign) => this.roomFor(name, sign, values));
      values.set(name, valueBetween(below, above));
    }
    return values;
  }

  /** The bound on sign · name, once the variables before it have their values. */
  private roomFor(name: string, sign: Rational, values: ReadonlyMap<string, Rational>): Bound | undefined {
    let room = this.upperBound(new Map([[name, sign]]));
    for (const [other, value] of values) {
      for (const otherSign of [Rational.ONE, Rational.MINUS_ONE]) {
        const sum = new Map<string, Rational>().set(name, sign).set(other, otherSign);
        const bound = this.encoding.admits(sum) ? this.upperBound(sum) : undefined;
        const rest = bound && { value: bound.value.sub(otherSign.mul(value)), isStrict: bound.isStrict };
        if (isTighter(rest, room)) room = rest;
      }
    }
    return room;
  }

  /** The entries that bound factor · sum. */
  private entriesFor(sum: Sum): [i: number, j: number, factor: Rational][] {
    if (sum.size === 0) return [];
    const [first, second] = [...sum].map(([name, coefficient]): Signed => {
      return { variable: this.numbers.get(name)!, sign: coefficient.sign() };
    });
    const [coefficient] = sum.values();
    const factor = Rational.of(second ? 1 : this.encoding.singleFactor).div(coefficient.abs());
    return this.encoding.entriesFor(first, second).map(([i, j]) => [i, j, factor]);
  }

  /** What entry (i, j) bounds, up to a positive factor. */
  private sumAt(i: number, j: number): Sum {
    const sum = new Map<string, Rational>();
    const [plus, minus] = [this.encoding.meaningOf(i), this.encoding.meaningOf(j)];
    if (plus) sum.set(this.variables[plus.variable], Rational.of(plus.sign));
    if (minus) sum.set(this.variables[minus.variable], Rational.of(-minus.sign));
    return sum;
  }
}

/** A value v with -v within `below` and v within `above`: the integer nearest to zero, if there is one. */
function valueBetween(below: Bound | undefined, above: Bound | undefined): Rational {
  const least = below && wholeBound(below).value.neg();
  const most = above && wholeBound(above).value;
  if (least && most && least.compare(most) > 0) return above.value.sub(below.value).div(Rational.of(2));
  return least && least.sign() > 0 ? least : most && most.sign() < 0 ? most : Rational.ZERO;
}
