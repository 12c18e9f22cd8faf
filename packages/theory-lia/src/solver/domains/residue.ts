import { type Core, Rational } from '@dpllt/core';
import { DeltaRational, type Monomial, Simplex, minimize, maximize, sideOf } from '@dpllt/theory-arith';
import type { Atoms } from './atoms.js';
import type { Network } from './network.js';
import type { Premises, Side } from './trail.js';
import type { Variables } from './variables.js';

/**
 * What propagation leaves undecided, on the exact simplex: the reals, once the integers beside them are fixed. It keeps
 * its basis between calls, but no bounds, so it costs nothing in between.
 */
export class Residue {
  private readonly simplex = new Simplex();
  private readonly start = this.simplex.checkpoint();
  /** By variable. */
  private readonly columns = new Map<number, number>();
  /** By the simplex's number for a reason. */
  private facts: ((premises: Premises) => void)[] = [];

  constructor(
    private readonly network: Network,
    private readonly variables: Variables,
    private readonly atoms: Atoms,
  ) {}

  /** Whether the literals about the `subjects` have a rational solution in which the `fixed` have their present values. */
  check(subjects: readonly Side[], fixed: readonly Side[]): Core | undefined {
    const { trail, explainer, host } = this.network;
    this.simplex.backtrack(this.start);
    this.facts = [];
    let core: number[] | undefined;
    for (const side of fixed.flatMap(bothWays)) {
      const least = trail.least[side];
      core ??= this.bound(side, new DeltaRational(Rational.from(least)), (premises) => premises.bound(side, least));
    }
    for (const side of subjects.flatMap(bothWays)) {
      const bound = this.atoms.exactBoundOf(side);
      if (bound) core ??= this.bound(side, bound.least, (premises) => premises.literal(bound.literal));
    }
    trail.work += 100 * this.facts.length;
    core ??= this.simplex.check(host.budget);
    return core && explainer.gather(trail.size, (premises) => core.forEach((fact) => this.facts[fact](premises)));
  }

  /** After a quiet check: moves to the least value of a side and returns it, unless there is none. */
  minimise(side: Side): DeltaRational | undefined {
    const optimum = (side & 1 ? maximize : minimize)(this.simplex, this.columnOf(side), this.network.host.budget);
    return side & 1 ? optimum?.times(Rational.MINUS_ONE) : optimum;
  }

  /** After a quiet check: the values of positive sides. */
  valuesOf(sides: readonly Side[]): Rational[] {
    const columns = sides.map((side) => this.columnOf(side));
    const delta = this.simplex.safeDelta();
    return columns.map((column) => this.simplex.value(column).at(delta));
  }

  private bound(side: Side, least: DeltaRational, cite: (premises: Premises) => void): number[] | undefined {
    const isUpper = (side & 1) === 1;
    const value = isUpper ? least.times(Rational.MINUS_ONE) : least;
    return this.simplex.assertBound(sideOf(this.columnOf(side), isUpper), value, this.facts.push(cite) - 1);
  }

  private columnOf(side: Side): number {
    let column = this.columns.get(side >> 1);
    if (column !== undefined) return column;
    if (this.variables.isSum(side)) {
      const { sides, weights } = this.variables.formOf(side & ~1);
      const row = sides.map((term, i): Monomial => [
        this.columnOf(term),
        Rational.of(term & 1 ? -weights[i] : weights[i]),
      ]);
      column = this.simplex.addRow(row);
    } else {
      column = this.simplex.addVariable();
    }
    this.columns.set(side >> 1, column);
    return column;
  }
}

function bothWays(side: Side): Side[] {
  return [side, side ^ 1];
}
