import { Rational, type Task } from '@dpllt/core';
import { type RealValue, compareReals } from '@dpllt/theory-arith';
import { quickSignAt, signAt } from '../algebra/evaluate.js';
import { rootsAbove } from '../algebra/fibre.js';
import { type Poly, levelOf, nest } from '../algebra/poly.js';
import type { Ring } from '../algebra/ring.js';
import { type Signs, only } from '../language/comparison.js';
import { type Cell, type Reason, byLowerEnd, cellAround, costOf, covers, sweep } from './cells.js';
import { type Factor, Projection } from './projection.js';

/** That a polynomial, which has a variable, has one of some signs. */
export interface Condition {
  readonly poly: Poly;
  readonly signs: Signs;
}

export interface Variable {
  readonly isInteger: boolean;
  /** The value to try first. */
  readonly hint: Rational;
}

/** The line above the present point, with what is known to be excluded from it. */
interface Line {
  readonly cells: Cell[];
  readonly roots: Map<Factor, readonly RealValue[]>;
}

/**
 * Cylindrical algebraic coverings (Ábrahám, Davenport, England and Kremer). The variables get values one after another.
 * A value that fails is widened to a cell that fails for the same reason; once cells cover a line, their projection is
 * the reason why the value before fails. For an integer, the interval between two whole numbers is such a cell too.
 *
 * It always ends if the integers are bounded, since there are finitely many projections.
 */
export class Covering {
  private readonly projection: Projection;
  private readonly point: RealValue[] = [];
  private readonly lines: Line[] = [];
  /** By level: the positions of the conditions whose last variable that is. */
  private readonly due: number[][];

  /** The simplest conditions should come first, as the first that fails is blamed. */
  constructor(
    private readonly variables: readonly Variable[],
    private readonly conditions: readonly Condition[],
    private readonly ring: Ring,
  ) {
    this.projection = new Projection(ring);
    this.due = variables.map(() => []);
    conditions.forEach(({ poly }, position) => this.due[levelOf(poly)].push(position));
  }

  /** A value for each variable, or the positions of conditions that cannot all hold. */
  *solve(): Task<{ point: readonly RealValue[] } | { core: number[] }> {
    const { point, lines, variables } = this;
    while (point.length < variables.length) {
      yield;
      if (lines.length === point.length) lines.push({ cells: [], roots: new Map() });
      const { cells } = lines[point.length];
      this.ring.meter.spend(10 + 3 * cells.length);
      const { samples, chain } = sweep(cells);
      if (samples.length > 0) {
        const sample = this.choose(samples, cells);
        const reason = this.objectionTo(sample);
        if (reason) this.exclude(sample, reason);
        else point.push(sample);
        continue;
      }
      const conditions = new Set(chain.flatMap((cell) => [...cell.conditions]));
      if (point.length === 0) return { core: [...conditions] };
      const factors = this.project(chain);
      lines.pop();
      this.exclude(point.pop()!, { factors, conditions });
    }
    return { point };
  }

  private choose(samples: readonly RealValue[], cells: readonly Cell[]): RealValue {
    const { hint } = this.variables[this.point.length];
    if (!cells.some((cell) => covers(cell, hint))) return hint;
    return samples.reduce((best, sample) => (costOf(sample) < costOf(best) ? sample : best));
  }

  private objectionTo(sample: RealValue): Reason | undefined {
    const level = this.point.length;
    const failed = this.due[level].find((position) => {
      const { poly, signs } = this.conditions[position];
      return !(signs & only(this.signOf(poly, sample)));
    });
    if (failed !== undefined) return this.reasonFrom([this.conditions[failed].poly], [failed]);
    if (!this.variables[level].isInteger || (sample instanceof Rational && sample.isInteger())) return undefined;
    const floor = sample.floor().numerator;
    return this.reasonFrom([nest(level, [-floor, 1n]), nest(level, [-floor - 1n, 1n])], []);
  }

  private reasonFrom(polys: readonly Poly[], conditions: readonly number[]): Reason {
    return { factors: new Set(polys.flatMap((p) => this.projection.factorsOf(p))), conditions: new Set(conditions) };
  }

  /** A zero is mostly a known root, which is much cheaper to recognise than to prove. */
  private signOf(p: Poly, sample: RealValue): number {
    const point = [...this.point, sample];
    const hasRoot = (factor: Factor): boolean => this.rootsOf(factor).some((root) => compareReals(root, sample) === 0);
    return (
      quickSignAt(p, point, this.ring) ?? (this.projection.factorsOf(p).some(hasRoot) ? 0 : signAt(p, point, this.ring))
    );
  }

  /** The roots on the present line. A factor of a lower level has none. */
  private rootsOf(factor: Factor): readonly RealValue[] {
    const { point } = this;
    const { roots } = this.lines[point.length];
    if (factor.variable < point.length) return [];
    if (!roots.has(factor)) roots.set(factor, rootsAbove(factor, point, this.ring));
    return roots.get(factor)!;
  }

  private exclude(sample: RealValue, reason: Reason): void {
    const { cells } = this.lines[this.point.length];
    const simplestFirst = [...reason.factors].sort((a, b) => a.coefficients.length - b.coefficients.length);
    const roots = simplestFirst.flatMap((factor) => this.rootsOf(factor).map((value) => ({ value, factor })));
    const cell = cellAround(sample, reason, roots);
    cells.splice(cells.findLastIndex((other) => byLowerEnd(other, cell) <= 0) + 1, 0, cell);
  }

  /** Factors under which the chain still covers the line: no root enters a cell, and neighbours keep overlapping. */
  private project(chain: readonly Cell[]): Set<Factor> {
    const { projection, point } = this;
    const all = [...new Set(chain.flatMap(({ factors }) => [...factors]))];
    const own = all.filter(({ variable }) => variable === point.length);
    const result = new Set([
      ...all.filter(({ variable }) => variable < point.length),
      ...projection.delineating(own, point),
    ]);
    const separate = (a: Factor, b: Factor): void => projection.separating(a, b).forEach((each) => result.add(each));
    for (const [i, { factors, lower, upper }] of chain.entries()) {
      for (const factor of factors) {
        const roots = this.rootsOf(factor);
        if (roots.length === 0) continue;
        if (lower && compareReals(roots[0], lower.value) <= 0) separate(factor, lower.factor);
        if (upper && compareReals(roots.at(-1)!, upper.value) >= 0) separate(factor, upper.factor);
      }
      if (lower && upper) separate(lower.factor, upper.factor);
      if (upper) separate(upper.factor, chain[i + 1].lower!.factor);
    }
    return result;
  }
}
