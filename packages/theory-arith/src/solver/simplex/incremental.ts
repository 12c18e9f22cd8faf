import { Rational, type Term, TermStore } from '@dpllt/core';
import { type LinearConstraint, coefficientsOf, readingConstraint, upperSidesOf } from '../../language/constraint.js';
import { LinearSum } from '../../language/linear.js';
import { REAL } from '../../language/operators.js';
import { Variables } from '../variables.js';
import { type Side, isUpperSide, sideOf } from './bounds.js';
import { DeltaRational } from './delta.js';
import { Patience } from './patience.js';
import { type Monomial, Simplex } from './simplex.js';

/** One constraint's part in a contradiction. */
export interface FarkasTerm<Index> {
  readonly index: Index;
  readonly constraint: LinearConstraint;
  /** Positive for < and <=, negative for > and >=, and either for =. */
  readonly coefficient: Rational;
}

export interface Conflict<Index> {
  /** Indices that cannot all hold, in the order in which the constraints were given. Minimal if each names one. */
  readonly core: Index[];
  /** Constraints of the core which, times their coefficients, add up to 0 <= c for a negative c, or to 0 < 0. */
  readonly farkas: FarkasTerm<Index>[];
}

/** A state to come back to. It serves until an earlier one has been used. */
export interface SimplexCheckpoint {
  /** @internal How many assertions lead to it. */
  readonly depth: number;
  /** @internal */
  readonly bounds: number;
}

/** One half of a constraint: `factor` times it is x <= value or -x <= -value. Without a side, it is false outright. */
interface Half<Index> {
  readonly index: Index;
  readonly constraint: LinearConstraint;
  readonly side: Side | undefined;
  readonly value: DeltaRational;
  readonly factor: Rational;
}

/** Eliminating a variable may write this many entries; beyond it, the denser tableau costs more than a row saves. */
const MAX_ELIMINATION_FILL = 400;

/**
 * Decides subsets of a fixed list of indexed linear constraints over the rationals (Bottesch, Haslbeck and Thiemann,
 * "Verifying an Incremental Theory Solver for Linear Arithmetic in Isabelle/HOL").
 */
export class IncrementalSimplex<Index = number> {
  private readonly simplex = new Simplex(Infinity, new Patience(() => true));
  private readonly variables = new Variables(this.simplex);
  private readonly unknowns = new Map<string, Term>();
  /** A bound's reason is its position here. */
  private readonly halves: Half<Index>[] = [];
  private readonly reasonsOf = new Map<Index, number[]>();
  private readonly eliminated: [variable: number, definition: Monomial[]][] = [];
  /** The first state, and the one after each assertion in force. */
  private readonly states: SimplexCheckpoint[] = [{ depth: 0, bounds: 0 }];

  constructor(constraints: Iterable<readonly [Index, LinearConstraint]>) {
    const store = new TermStore();
    for (const [index, constraint] of constraints) readingConstraint(index, () => this.add(index, constraint, store));
    this.eliminateUnused();
  }

  /** Asserts every constraint with this index. If that is seen to conflict at once, nothing is asserted. */
  assert(index: Index): Conflict<Index> | undefined {
    return this.assertAll([index]);
  }

  /** Like `assert`, for several indices: all of them or none. */
  assertAll(indices: Iterable<Index>): Conflict<Index> | undefined {
    const { simplex, states } = this;
    const reasons = [...indices].flatMap((index) => {
      if (!this.reasonsOf.has(index)) throw new RangeError(`no constraint has the index ${String(index)}`);
      return this.reasonsOf.get(index)!;
    });
    const before = simplex.checkpoint();
    for (const reason of reasons) {
      const { side, value } = this.halves[reason];
      const core = side === undefined ? [reason] : simplex.assertBound(side, value, reason);
      if (!core) continue;
      simplex.backtrack(before);
      return this.conflict(core, side === undefined ? [Rational.ONE] : simplex.farkas());
    }
    states.push({ depth: states.length, bounds: simplex.checkpoint() });
    return undefined;
  }

  /** Returns nothing if the asserted constraints can all hold. */
  check(): Conflict<Index> | undefined {
    const core = this.simplex.check();
    return core && this.conflict(core, this.simplex.farkas());
  }

  checkpoint(): SimplexCheckpoint {
    return this.states[this.states.length - 1];
  }

  /** Retracts what has been asserted since the checkpoint. */
  backtrack(checkpoint: SimplexCheckpoint): void {
    if (!checkpoint || this.states[checkpoint.depth] !== checkpoint) {
      throw new RangeError('not a live checkpoint: it is from another simplex, or an earlier one has been used since');
    }
    this.states.length = checkpoint.depth + 1;
    this.simplex.backtrack(checkpoint.bounds);
  }

  /** A value for every variable, such that the asserted constraints hold. Throws if there is none. */
  solution(): Map<string, Rational> {
    if (this.simplex.check()) throw new Error('the asserted constraints have no solution: check() gives the core');
    const delta = this.simplex.safeDelta();
    const values = new Map<number, Rational>();
    const valueOf = (variable: number): Rational => values.get(variable) ?? this.simplex.value(variable).at(delta);
    for (const [variable, definition] of this.eliminated.toReversed()) {
      const parts = definition.map(([other, coefficient]) => valueOf(other).mul(coefficient));
      values.set(
        variable,
        parts.reduce((sum, part) => sum.add(part), Rational.ZERO),
      );
    }
    return new Map([...this.unknowns].map(([name, unknown]) => [name, valueOf(this.variables.variableOf(unknown))]));
  }

  private add(index: Index, constraint: LinearConstraint, store: TermStore): void {
    const { terms, relation, bound } = constraint;
    const sum = new LinearSum(Rational.from(bound).neg());
    for (const [name, coefficient] of coefficientsOf(terms)) {
      if (!this.unknowns.has(name)) this.unknowns.set(name, store.fresh(name, REAL));
      this.variables.variableOf(this.unknowns.get(name)!);
      sum.addLeaf(this.unknowns.get(name)!, coefficient);
    }
    if (!this.reasonsOf.has(index)) this.reasonsOf.set(index, []);
    const isStrict = relation === '<' || relation === '>';
    const scaled = sum.coefficients.size > 0 ? this.variables.scaledOf(sum) : undefined;
    for (const isUpper of upperSidesOf(relation)) {
      const sign = isUpper ? Rational.ONE : Rational.MINUS_ONE;
      let half: Half<Index> = { index, constraint, side: undefined, value: DeltaRational.ZERO, factor: sign };
      if (scaled) {
        const { variable, offset, factor } = scaled;
        const side = sideOf(variable, isUpper === factor.sign() > 0);
        const value = isStrict ? DeltaRational.strict(offset, isUpperSide(side)) : new DeltaRational(offset);
        half = { index, constraint, side, value, factor: factor.abs().mul(sign) };
      } else if (sum.constant.mul(sign).sign() < (isStrict ? 0 : 1)) continue;
      this.reasonsOf.get(index)!.push(this.halves.push(half) - 1);
    }
  }

  /** A variable that no constraint bounds on its own can absorb one row, which then matters only for the solution. */
  private eliminateUnused(): void {
    const { simplex } = this;
    const { size } = simplex.tableau;
    const bounded = new Set(this.halves.flatMap(({ side }) => (side === undefined ? [] : [side >> 1])));
    const unused = this.variables.leaves.filter((variable) => !bounded.has(variable));
    for (const variable of unused.sort((a, b) => size[a] - size[b])) {
      if (size[variable] === 0) continue;
      const rows = simplex.tableau.crossings(variable);
      const shortest = rows.reduce((best, row) => (size[row] < size[best] ? row : best));
      if ((size[variable] - 1) * size[shortest] > MAX_ELIMINATION_FILL) continue;
      simplex.pivot(shortest, variable);
      this.eliminated.push([variable, simplex.row(variable)]);
      simplex.tableau.clearRow(variable);
    }
  }

  private conflict(reasons: readonly number[], multipliers: readonly Rational[]): Conflict<Index> {
    const parts = reasons.map((reason, i) => [reason, multipliers[i]] as const).sort((a, b) => a[0] - b[0]);
    const farkas = parts.map(([reason, multiplier]) => {
      const { index, constraint, factor } = this.halves[reason];
      return { index, constraint, coefficient: factor.mul(multiplier) };
    });
    return { core: [...new Set(farkas.map(({ index }) => index))], farkas };
  }
}

export type LinearResult<Index> =
  | { readonly status: 'sat'; readonly solution: Map<string, Rational> }
  | ({ readonly status: 'unsat' } & Conflict<Index>);

/** Decides all of the constraints at once. */
export function solveLinear<Index>(constraints: Iterable<readonly [Index, LinearConstraint]>): LinearResult<Index> {
  const list = [...constraints];
  const simplex = new IncrementalSimplex(list);
  const conflict = simplex.assertAll(new Set(list.map(([index]) => index))) ?? simplex.check();
  return conflict ? { status: 'unsat', ...conflict } : { status: 'sat', solution: simplex.solution() };
}
