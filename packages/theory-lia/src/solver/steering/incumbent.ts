import type { Literal } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import type { Side } from '../domains/trail.js';

/** A solution that the search has found, to steer it back to where good ones are. */
export class Incumbent {
  /** By literal: 1 if it was true. */
  private readonly truths: Uint8Array;

  /** Call it on a full trail. `leaves` gives the values of the leaves, by variable. */
  constructor(
    private readonly constraints: Constraints,
    private readonly leaves: ReadonlyMap<number, number>,
  ) {
    const { trail } = constraints.network;
    const literals = Array.from({ length: trail.size }, (_, entry) => trail.literalAt(entry));
    this.truths = new Uint8Array(literals.reduce((most, literal) => Math.max(most, literal), 0) + 2);
    for (const literal of literals) if (literal >= 0) this.truths[literal] = 1;
  }

  valueOf(side: Side): number | undefined {
    const { variables, network } = this.constraints;
    if (variables.isSum(side)) {
      const { sides, weights } = variables.formOf(side);
      return sides.reduce((sum, term, i) => sum + weights[i] * (this.valueOf(term) ?? 0), 0);
    }
    const value = this.leaves.get(side >> 1) ?? this.truths[network.thresholds.literalsOf(side & ~1)[0]];
    return value !== undefined && side & 1 ? -value : value;
  }

  /** The literal or its negation, whichever held. */
  phaseOf(literal: Literal): Literal | undefined {
    if (literal < this.truths.length && this.truths[literal] !== this.truths[literal ^ 1])
      return literal ^ this.truths[literal ^ 1];
    const [side, least] = this.constraints.network.thresholds.meaningsOf(literal);
    const value = side === undefined ? undefined : this.valueOf(side);
    return value === undefined ? undefined : literal ^ Number(value < least);
  }
}
