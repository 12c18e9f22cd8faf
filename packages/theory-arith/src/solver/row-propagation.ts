import { type Host, IntStack, type Literal, Rational, grown, negInt, variableOf } from '@dpllt/core';
import { type Side, directionOf, isUpperSide, sideOf } from './simplex/bounds.js';
import { DeltaRational } from './simplex/delta.js';
import type { Simplex } from './simplex/simplex.js';
import type { Atom, AtomTable } from './atoms.js';
import type { Variables } from './variables.js';

/** Longer rows seldom imply anything, and their explanations teach little. */
export const LONGEST_PROPAGATING_ROW = 30;

/** Doubles only choose which bounds to work out exactly, so this needs no proof. */
const TOLERANCE = 1e-9;

/**
 * Bound propagation. A row says that a sum of terms is 0, so each term is at most what the others leave it when they
 * are all as small as their bounds allow; and likewise with the signs turned. Here the basic variable is the row's last
 * term, with minus the denominator for its coefficient.
 */
export class RowPropagator {
  /** The bounds below this height have been looked at. */
  private head = 0;
  private readonly listed = new IntStack();
  /** The explanations, end to end, each after its length. */
  private readonly reasons = new IntStack();
  /** For each explanation: where it starts, and the height of the bounds when it was made. */
  private readonly starts = new IntStack();
  private readonly heights = new IntStack();
  /** By SAT variable: where its explanation starts. */
  private readonly startOf: number[] = [];
  private isListed = new Uint8Array(0);
  /** For each term of the row in hand: the side at which it is least, and its coefficient's size. */
  private readonly sides = new Int32Array(LONGEST_PROPAGATING_ROW + 1);
  private readonly weights = new Float64Array(LONGEST_PROPAGATING_ROW + 1);

  constructor(
    private readonly host: Host,
    private readonly simplex: Simplex,
    private readonly variables: Variables,
    private readonly atoms: AtomTable,
  ) {}

  backtrack(): void {
    const { heights, starts } = this;
    const { height } = this.simplex.bounds;
    this.head = Math.min(this.head, height);
    while (heights.size > 0 && heights.items[heights.size - 1] > height) {
      heights.pop();
      this.reasons.size = starts.pop();
    }
  }

  explain(literal: Literal): Literal[] {
    const { items } = this.reasons;
    const start = this.startOf[variableOf(literal)];
    const reason: Literal[] = [];
    for (let i = 1; i <= items[start]; i++) reason.push(items[start + i]);
    return reason;
  }

  /** In a checked state: goes through the rows in which a variable has a new bound. */
  propagate(): void {
    const { simplex, listed } = this;
    const { start, size, other, mirror, coefficient } = simplex.tableau;
    if (this.isListed.length < 2 * size.length) this.isListed = grown(this.isListed, 2 * size.length);
    while (this.head < simplex.bounds.height) {
      const side = simplex.bounds.sideOfEntry(this.head++);
      const variable = side >> 1;
      if (simplex.isBasic(variable)) {
        if (size[variable] <= LONGEST_PROPAGATING_ROW) this.list(side);
        continue;
      }
      for (let slot = start[variable], end = slot + size[variable]; slot < end; slot++) {
        const row = other[slot];
        if (size[row] > LONGEST_PROPAGATING_ROW) continue;
        this.list(sideOf(row, isUpperSide(side) === coefficient[start[row] + mirror[slot]] < 0));
      }
    }
    while (listed.size > 0) {
      const rowSide = listed.pop();
      this.isListed[rowSide] = 0;
      this.propagateRow(rowSide >> 1, directionOf(rowSide));
    }
  }

  /** A bound counts in only one of a row's two signs, which goes by the side of the basic variable that counts with it. */
  private list(rowSide: Side): void {
    if (this.isListed[rowSide] === 1) return;
    this.isListed[rowSide] = 1;
    this.listed.push(rowSide);
  }

  private propagateRow(row: number, sign: number): void {
    const { sides, weights } = this;
    const { bounds, tableau } = this.simplex;
    const { other, coefficient } = tableau;
    const first = tableau.start[row];
    const last = tableau.size[row];
    let unbounded = -1;
    for (let i = 0; i <= last; i++) {
      const weight = sign * (i < last ? coefficient[first + i] : -tableau.denominator[row]);
      sides[i] = sideOf(i < last ? other[first + i] : row, weight < 0);
      weights[i] = Math.abs(weight);
      if (bounds.has(sides[i])) continue;
      if (unbounded >= 0) return;
      unbounded = i;
    }
    let least = 0;
    for (let i = 0; i <= last; i++) if (i !== unbounded) least += this.leastOf(i);
    if (unbounded >= 0) return this.tryTerm(row, unbounded, least);
    for (let i = 0; i <= last; i++) this.tryTerm(row, i, least - this.leastOf(i));
  }

  private leastOf(index: number): number {
    return -this.weights[index] * this.simplex.bounds.reach[this.sides[index]];
  }

  private tryTerm(row: number, index: number, leastOfOthers: number): void {
    const { bounds } = this.simplex;
    const side = this.sides[index] ^ 1;
    // The implied bound times its direction, a little tighter than it is.
    let reach = -leastOfOthers / this.weights[index];
    if (this.variables.isInteger(side >> 1)) reach = Math.floor(reach + TOLERANCE);
    reach -= TOLERANCE * (1 + Math.abs(reach));
    if (bounds.has(side) && reach + 2 * TOLERANCE * (1 + Math.abs(reach)) >= bounds.reach[side]) return;
    if (!this.isOpenBeyond(this.atoms.inequalitiesOf(side >> 1), side, reach)) return;
    const literal = this.atoms.impliedBy(side, this.exactBound(row, index));
    if (literal !== undefined && this.host.truthOf(literal) === undefined) this.imply(literal, row, index);
  }

  /** The reason is copied now, since pivots will change the row. */
  private imply(literal: Literal, row: number, index: number): void {
    const { reasons, startOf } = this;
    const { bounds, tableau } = this.simplex;
    while (startOf.length <= variableOf(literal)) startOf.push(0);
    startOf[variableOf(literal)] = reasons.size;
    this.starts.push(reasons.size);
    this.heights.push(bounds.height);
    reasons.push(tableau.size[row]);
    for (let i = 0; i <= tableau.size[row]; i++) if (i !== index) reasons.push(bounds.reasonAt(this.sides[i]));
    this.host.propagate(literal);
  }

  /** Whether one of the first two atoms beyond `reach` has no value yet. The first may turn out to be out of reach. */
  private isOpenBeyond(atoms: readonly Atom[], side: Side, reach: number): boolean {
    const direction = directionOf(side);
    const origin = isUpperSide(side) ? 0 : atoms.length - 1;
    let low = 0;
    for (let high = atoms.length; low < high;) {
      const middle = (low + high) >> 1;
      const atom = atoms[origin + direction * middle];
      if ((isUpperSide(side) ? atom.upper.roughReal : -atom.lower.roughReal) >= reach) high = middle;
      else low = middle + 1;
    }
    for (let i = low; i < low + 2 && i < atoms.length; i++) {
      if (this.host.truthOf(atoms[origin + direction * i].literal) === undefined) return true;
    }
    return false;
  }

  private exactBound(row: number, index: number): DeltaRational {
    const { bounds, tableau } = this.simplex;
    const last = tableau.size[row];
    const coefficientAt = (i: number): Rational =>
      Rational.of(i < last ? tableau.exactCoefficient(row, i) : negInt(tableau.exactDenominator(row)));
    let real = Rational.ZERO;
    let delta = Rational.ZERO;
    for (let i = 0; i <= last; i++) {
      if (i === index) continue;
      const bound = bounds.at(this.sides[i])!;
      if (!bound.real.isZero()) real = real.sub(bound.real.mul(coefficientAt(i)));
      if (!bound.delta.isZero()) delta = delta.sub(bound.delta.mul(coefficientAt(i)));
    }
    const side = this.sides[index] ^ 1;
    // Any multiple of δ just means that the bound is strict, which atoms say with one δ.
    const value = real.div(coefficientAt(index));
    const bound = delta.isZero() ? new DeltaRational(value) : DeltaRational.strict(value, isUpperSide(side));
    if (!this.variables.isInteger(side >> 1)) return bound;
    return new DeltaRational(isUpperSide(side) ? bound.floor() : bound.ceil());
  }
}
