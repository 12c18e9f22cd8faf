import { type Literal, negate } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';

/**
 * Hands out the values of a `distinct` from the greatest down, before anything else is decided. Where its arguments are
 * distances or sums, few can reach an extreme value, and it is the last that the SAT core would get round to.
 */
export class Extremes {
  /** By value, in descending order: the literals that an argument has it. */
  private takers: (readonly Literal[])[] = [];
  private turns = 0;

  constructor(private readonly constraints: Constraints) {}

  /** Moves on to another `distinct`. The latest come first, since they are the likeliest to be computed from others. */
  advance(): void {
    const { distincts } = this.constraints;
    const { takers } = distincts[distincts.length - 1 - (this.turns++ % distincts.length)];
    this.takers = [...takers].sort((a, b) => b[0] - a[0]).map(([, { literals }]) => literals);
  }

  next(): Literal | undefined {
    const { trail } = this.constraints.network;
    for (const literals of this.takers) {
      trail.work += literals.length >> 2;
      if (literals.some((literal) => trail.isTrue(literal))) continue;
      const open = literals.find((literal) => !trail.isTrue(negate(literal)));
      if (open !== undefined) return open;
    }
    return undefined;
  }
}
