import type { Literal } from '@dpllt/core';
import type { Explainer } from '../domains/explainer.js';
import { Inequality } from '../domains/inequality.js';
import type { Premises, Side, Trail } from '../domains/trail.js';

/**
 * What a solve of the relaxation proves: an exact combination of its rows, the objective among them. It is used once, as
 * any other inequality: its slack gives the conflict, the bound on the objective, and the fixings by reduced cost.
 */
export class Proof extends Inequality {
  /** The limit less the terms that have bounds, or NaN if doubles would not be exact or two terms have none. */
  private readonly slack: number;
  /** The index of the term without a bound, or -1. */
  private readonly unbounded: number = -1;

  constructor(
    trail: Trail,
    sides: readonly Side[],
    weights: readonly number[],
    limit: number,
    /** The literals on which the rows rest. */
    private readonly givens: readonly Literal[],
  ) {
    super(trail, sides, weights, limit);
    let slack = limit;
    let total = Math.abs(limit);
    for (let i = 0; i < sides.length; i++) {
      const least = trail.least[sides[i]];
      if (least > -Infinity) {
        slack -= weights[i] * least;
        total += weights[i] * (2 + Math.abs(least));
      } else {
        if (this.unbounded >= 0) slack = NaN;
        this.unbounded = i;
      }
    }
    this.slack = total < 2 ** 52 ? slack : NaN;
  }

  /** The core, if the bounds break it. */
  conflict(explainer: Explainer): Literal[] | undefined {
    const { size } = this.trail;
    return this.slack < 0 && this.unbounded < 0
      ? explainer.gather(size, (premises) => this.refute(premises, size))
      : undefined;
  }

  /** Tightens what bounds it can, or returns the core. */
  apply(explainer: Explainer): Literal[] | undefined {
    const { slack, unbounded } = this;
    if (Number.isNaN(slack)) return undefined;
    if (unbounded >= 0) return this.cap(unbounded, 0, slack) ? undefined : explainer.conflict();
    if (slack >= 0) this.restrain(slack, this.sides.length);
    return this.conflict(explainer);
  }

  override refute(premises: Premises, entry: number, capped?: Side, most?: number): void {
    for (const literal of this.givens) premises.literal(literal);
    super.refute(premises, entry, capped, most);
  }
}
