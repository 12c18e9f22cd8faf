import { type Host, type Literal, Rational, type Term, negate } from '@dpllt/core';
import { type LinearSum, isAtMostZero } from '@dpllt/theory-arith';
import { type Comparison, NEGATIVE, POSITIVE, type Signs, ZERO, only } from '../language/comparison.js';
import type { Product } from './products.js';

export const AT_LEAST: Signs = ZERO | POSITIVE;
export const AT_MOST: Signs = ZERO | NEGATIVE;

/** The linear solver's values in one final check, and the lemmas that are added against them. */
export class Round {
  lemmaCount = 0;

  constructor(
    readonly host: Host,
    private readonly values: ReadonlyMap<Term, Rational>,
  ) {}

  readonly valueOf = (leaf: Term): Rational => this.values.get(leaf) ?? Rational.ZERO;

  evaluate(sum: LinearSum): Rational {
    return sum.evaluate(this.valueOf);
  }

  holds({ sum, signs }: Comparison): boolean {
    return (signs & only(this.evaluate(sum).sign())) !== 0;
  }

  /** The sign of the product's value minus what it should be. */
  errorOf({ term, left, right }: Product): number {
    return this.valueOf(term).compare(this.evaluate(left.sum).mul(this.evaluate(right.sum)));
  }

  /**
   * Adds the lemma that the premises imply the conclusion. None of them may be a disequality. Equations are written as
   * two bounds, and the lemma is removable, so that nothing comes to rely on its atoms.
   */
  imply(premises: readonly Comparison[], conclusion: Comparison, given: readonly Literal[] = []): void {
    const escapes = [...given, ...premises.flatMap((premise) => this.literalsOf(premise))].map(negate);
    for (const literal of this.literalsOf(conclusion)) {
      this.host.addLemma([...new Set([literal, ...escapes])], { removable: true });
    }
    this.lemmaCount++;
  }

  /** Like `imply`, but only if the values contradict the conclusion. Returns whether they do. */
  refute(premises: readonly Comparison[], conclusion: Comparison, given?: readonly Literal[]): boolean {
    if (this.holds(conclusion)) return false;
    this.imply(premises, conclusion, given);
    return true;
  }

  private literalsOf({ sum, signs }: Comparison): Literal[] {
    const { host } = this;
    const atMost = (): Literal => host.literalOf(isAtMostZero(sum, host.terms));
    const atLeast = (): Literal => host.literalOf(isAtMostZero(sum.times(Rational.MINUS_ONE), host.terms));
    if (!(signs & ZERO)) return [negate(signs === POSITIVE ? atMost() : atLeast())];
    return [...(signs & POSITIVE ? [] : [atMost()]), ...(signs & NEGATIVE ? [] : [atLeast()])];
  }
}
