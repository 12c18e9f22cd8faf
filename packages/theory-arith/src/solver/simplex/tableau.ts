import { type Integer, absInt, divExact, fromBigInt, gcd, gcdSmall, grown, mulInt } from '@dpllt/core';
import { SparseMatrix } from './matrix.js';

const MAX = Number.MAX_SAFE_INTEGER;
/** What 64 bits of a big entry cost, beside a small entry. */
const BIG_WORD_COST = 20;

/** denominator · x = Σ coefficients[i] · variables[i], in coprime integers, with a positive denominator. */
export interface Equation {
  readonly denominator: Integer;
  readonly variables: readonly number[];
  readonly coefficients: readonly Integer[];
}

interface BigRow {
  denominator: bigint;
  readonly coefficients: bigint[];
}

/**
 * The rows of the basic variables: denominator · basic = Σ coefficient · non-basic, in coprime integers with a positive
 * denominator. That takes one gcd pass a row, not one gcd an entry, and none while the denominator is 1.
 *
 * A row's numbers are exact doubles, at most `largest[row]` in size. If one would leave the safe range, the row becomes
 * *big*: `big[row]` holds it, entry by entry, and the doubles are only its roundings, until it is small again.
 *
 * Every change adds a multiple of one loaded row, the *source*, to other rows.
 */
export class Tableau extends SparseMatrix {
  denominator = new Float64Array(0);
  /** What the changes to rows have cost so far, in units of one small entry. */
  work = 0;
  private largest = new Float64Array(0);
  private readonly big: (BigRow | undefined)[] = [];

  private sourceSize = 0;
  private sourceDenominator: Integer = 1;
  private sourceLargest = 0;
  private sourceVariables = new Int32Array(0);
  private sourceCoefficients = new Float64Array(0);
  private sourceBig: bigint[] | undefined = undefined;
  /** By variable: 1 + its index in the source, or 0. */
  private sourcePosition = new Int32Array(0);
  /** By index in the source: whether the row being changed has that variable too. */
  private isMerged = new Uint8Array(0);

  override reserve(count: number): void {
    super.reserve(count);
    this.denominator = grown(this.denominator, count);
    this.largest = grown(this.largest, count);
    this.sourceVariables = grown(this.sourceVariables, count);
    this.sourceCoefficients = grown(this.sourceCoefficients, count);
    this.sourcePosition = grown(this.sourcePosition, count);
    this.isMerged = grown(this.isMerged, count);
    while (this.big.length < count) this.big.push(undefined);
  }

  exactDenominator(row: number): Integer {
    const big = this.big[row];
    return big ? fromBigInt(big.denominator) : this.denominator[row];
  }

  exactCoefficient(row: number, index: number): Integer {
    const big = this.big[row];
    return big ? fromBigInt(big.coefficients[index]) : this.coefficient[this.start[row] + index];
  }

  /** A copy of a row. */
  equationOf(row: number): Equation {
    const variables: number[] = [];
    const coefficients: Integer[] = [];
    for (let index = 0; index < this.size[row]; index++) {
      variables.push(this.other[this.start[row] + index]);
      coefficients.push(this.exactCoefficient(row, index));
    }
    return { denominator: this.exactDenominator(row), variables, coefficients };
  }

  /** Writes an equation as the row of a variable that has no line, with the rows of its basic variables put in. */
  build(row: number, { denominator, variables, coefficients }: Equation, isBasic: (variable: number) => boolean): void {
    this.begin(row, denominator);
    for (let i = 0; i < variables.length; i++) {
      if (!isBasic(variables[i])) this.append(row, variables[i], coefficients[i]);
    }
    for (let i = 0; i < variables.length; i++) {
      if (!isBasic(variables[i])) continue;
      this.load(variables[i]);
      this.addSource(row, mulInt(coefficients[i], divExact(this.exactDenominator(row), denominator)));
    }
    this.reduce(row, this.exactDenominator(row));
  }

  override clearRow(row: number): void {
    super.clearRow(row);
    this.big[row] = undefined;
  }

  /**
   * The first step of a pivot: takes a row out, and solves it for the variable at `index`. Then `substitute` or clear
   * each row of that variable's column, and `finishPivot`.
   */
  beginPivot(row: number, index: number): void {
    this.load(row);
    const { sourceCoefficients, sourceBig, sourceSize } = this;
    const pivot = this.exactCoefficient(row, index);
    this.sourcePosition[this.sourceVariables[index]] = 0;
    this.sourcePosition[row] = index + 1;
    this.sourceVariables[index] = row;
    sourceCoefficients[index] = -this.denominator[row];
    if (sourceBig) sourceBig[index] = -this.big[row]!.denominator;
    if (pivot > 0) {
      for (let i = 0; i < sourceSize; i++) sourceCoefficients[i] = -sourceCoefficients[i];
      if (sourceBig) for (let i = 0; i < sourceSize; i++) sourceBig[i] = -sourceBig[i];
    }
    this.sourceDenominator = absInt(pivot);
    this.clearRow(row);
  }

  /** Replaces the entering variable, at `index` in the row. */
  substitute(row: number, index: number): void {
    const coefficient = this.exactCoefficient(row, index);
    // The new numbers have no common factor that does not divide the old denominator.
    const denominator = this.exactDenominator(row);
    this.removeEntry(row, index);
    this.addSource(row, coefficient);
    this.reduce(row, denominator);
  }

  finishPivot(entering: number): void {
    const { sourceVariables, sourceCoefficients, sourceBig, sourceSize } = this;
    for (let i = 0; i < sourceSize; i++) {
      const slot = this.link(entering, sourceVariables[i]);
      this.coefficient[slot] = sourceCoefficients[i];
    }
    this.denominator[entering] = Number(this.sourceDenominator);
    this.largest[entering] = this.sourceLargest;
    if (this.sourceLargest <= MAX) return;
    this.big[entering] = { denominator: BigInt(this.sourceDenominator), coefficients: sourceBig! };
  }

  private begin(row: number, denominator: Integer): void {
    this.largest[row] = this.denominator[row] = Number(denominator);
    if (typeof denominator === 'bigint') this.big[row] = { denominator, coefficients: [] };
  }

  private append(row: number, variable: number, coefficient: Integer): void {
    if (typeof coefficient === 'bigint' || this.big[row]) this.promote(row).coefficients.push(BigInt(coefficient));
    const slot = this.link(row, variable);
    this.coefficient[slot] = Number(coefficient);
    this.largest[row] = Math.max(this.largest[row], Math.abs(Number(coefficient)));
  }

  private removeEntry(row: number, index: number): void {
    this.unlink(row, index);
    const coefficients = this.big[row]?.coefficients;
    if (!coefficients) return;
    coefficients[index] = coefficients[coefficients.length - 1];
    coefficients.pop();
  }

  private load(row: number): void {
    const { sourceVariables, sourceCoefficients, sourcePosition, other, coefficient } = this;
    for (let i = 0; i < this.sourceSize; i++) sourcePosition[sourceVariables[i]] = 0;
    const first = this.start[row];
    const size = (this.sourceSize = this.size[row]);
    for (let i = 0; i < size; i++) {
      sourceVariables[i] = other[first + i];
      sourceCoefficients[i] = coefficient[first + i];
      sourcePosition[other[first + i]] = i + 1;
    }
    this.sourceDenominator = this.exactDenominator(row);
    this.sourceLargest = this.largest[row];
    this.sourceBig = this.big[row]?.coefficients.slice();
  }

  /** Adds `coefficient` times the source's variable to the row's right side. */
  private addSource(row: number, coefficient: Integer): void {
    const common = this.sourceDenominator === 1 ? 1 : gcd(coefficient, this.sourceDenominator);
    const own = common === 1 ? this.sourceDenominator : divExact(this.sourceDenominator, common);
    const added = common === 1 ? coefficient : divExact(coefficient, common);
    if (typeof own === 'number' && typeof added === 'number' && !this.big[row]) {
      if (own * this.largest[row] + Math.abs(added) * this.sourceLargest <= MAX) return this.combine(row, own, added);
    }
    this.combineBig(row, BigInt(own), BigInt(added));
  }

  /** row = own · row + added · source. */
  private combine(row: number, own: number, added: number): void {
    const { other, coefficient, sourcePosition, sourceCoefficients, sourceVariables, isMerged } = this;
    let largest = (this.denominator[row] *= own);
    this.work += this.size[row] + this.sourceSize;
    const first = this.start[row];
    for (let slot = first + this.size[row] - 1; slot >= first; slot--) {
      let value = own * coefficient[slot];
      const position = sourcePosition[other[slot]];
      if (position !== 0) {
        isMerged[position - 1] = 1;
        value += added * sourceCoefficients[position - 1];
        if (value === 0) {
          this.unlink(row, slot - first);
          continue;
        }
      }
      coefficient[slot] = value;
      if (Math.abs(value) > largest) largest = Math.abs(value);
    }
    for (let i = 0; i < this.sourceSize; i++) {
      if (isMerged[i] === 1) isMerged[i] = 0;
      else {
        const value = added * sourceCoefficients[i];
        const slot = this.link(row, sourceVariables[i]);
        this.coefficient[slot] = value;
        if (Math.abs(value) > largest) largest = Math.abs(value);
      }
    }
    this.largest[row] = largest;
  }

  /** Like `combine`, but it leaves the doubles to `reduce`. */
  private combineBig(row: number, own: bigint, added: bigint): void {
    const { sourcePosition, sourceVariables, isMerged } = this;
    const source = (this.sourceBig ??= toBigInts(this.sourceCoefficients, 0, this.sourceSize));
    const big = this.promote(row);
    const { coefficients } = big;
    big.denominator *= own;
    const bits = Math.min(2048, Math.log2(this.largest[row] * this.sourceLargest));
    this.work += BIG_WORD_COST * (coefficients.length + this.sourceSize) * (1 + bits / 64);
    for (let index = coefficients.length - 1; index >= 0; index--) {
      if (own !== 1n) coefficients[index] *= own;
      const position = sourcePosition[this.other[this.start[row] + index]];
      if (position === 0) continue;
      isMerged[position - 1] = 1;
      coefficients[index] += added * source[position - 1];
      if (coefficients[index] === 0n) this.removeEntry(row, index);
    }
    for (let i = 0; i < this.sourceSize; i++) {
      if (isMerged[i] === 1) isMerged[i] = 0;
      else {
        this.link(row, sourceVariables[i]);
        coefficients.push(added * source[i]);
      }
    }
  }

  private promote(row: number): BigRow {
    return (this.big[row] ??= {
      denominator: BigInt(this.denominator[row]),
      coefficients: toBigInts(this.coefficient, this.start[row], this.size[row]),
    });
  }

  /** Divides out the row's common factor, which divides `candidate`, a divisor of its denominator. */
  private reduce(row: number, candidate: Integer): void {
    if (this.big[row]) return this.reduceBig(row, BigInt(candidate));
    const { coefficient } = this;
    const first = this.start[row];
    const end = first + this.size[row];
    let common = candidate as number;
    for (let slot = first; slot < end && common !== 1; slot++) {
      // A quotient of safe integers rounds to an integer only if it is one.
      const quotient = coefficient[slot] / common;
      if (quotient !== Math.floor(quotient)) common = gcdSmall(Math.abs(coefficient[slot]), common);
    }
    if (common === 1) return;
    for (let slot = first; slot < end; slot++) coefficient[slot] /= common;
    this.denominator[row] /= common;
    this.largest[row] /= common;
  }

  private reduceBig(row: number, candidate: bigint): void {
    const big = this.big[row]!;
    const { coefficients } = big;
    let common = candidate;
    for (let i = 0; i < coefficients.length && common !== 1n; i++) {
      const rest = coefficients[i] % common;
      if (rest !== 0n) common = BigInt(gcd(fromBigInt(common), fromBigInt(rest)));
    }
    big.denominator /= common;
    let largest = (this.denominator[row] = Number(big.denominator));
    for (let i = 0, slot = this.start[row]; i < coefficients.length; i++, slot++) {
      if (common !== 1n) coefficients[i] /= common;
      this.coefficient[slot] = Number(coefficients[i]);
      largest = Math.max(largest, Math.abs(this.coefficient[slot]));
    }
    this.largest[row] = largest;
    if (largest <= MAX) this.big[row] = undefined;
  }
}

function toBigInts(numbers: Float64Array, first: number, count: number): bigint[] {
  const result: bigint[] = [];
  for (let i = 0; i < count; i++) result.push(BigInt(numbers[first + i]));
  return result;
}
