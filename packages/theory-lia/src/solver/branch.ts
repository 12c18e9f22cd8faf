import { Rational } from '@dpllt/core';
import { Affine } from './linear/affine.js';
import type { Vertex } from './vertex.js';

/**
 * Chooses the variable to branch on: the one with the narrowest range, which takes fewest branches to fix. Each earlier
 * branch on a variable counts against it, so that none is split for ever while another would settle the matter.
 */
export class Brancher {
  private readonly counts = new Map<number, number>();

  /** Returns the half to try first, as a sum that is at most 0. */
  choose({ simplex }: Vertex, fractional: readonly number[]): Affine {
    let best = fractional[0];
    let bestCost = Infinity;
    for (const variable of fractional) {
      const range =
        (simplex.upper(variable)?.roughReal ?? Infinity) - (simplex.lower(variable)?.roughReal ?? -Infinity);
      const cost =
        Math.log2(Math.min(range, Number.MAX_SAFE_INTEGER)) + Math.log2(1 + (this.counts.get(variable) ?? 0));
      if (cost >= bestCost) continue;
      best = variable;
      bestCost = cost;
    }
    this.counts.set(best, 1 + (this.counts.get(best) ?? 0));
    const value = simplex.value(best);
    return value.real.sub(value.floor()).toNumber() <= 0.5
      ? new Affine([[best, Rational.ONE]], value.floor().neg())
      : new Affine([[best, Rational.MINUS_ONE]], value.ceil());
  }
}
