import type { Literal } from '@dpllt/sat';
import type { Rational } from '../numbers/rational.js';

/** A limit on a number that follows from true literals. An Int's is whole, and never strict. */
export interface Bound {
  readonly value: Rational;
  readonly isStrict: boolean;
  /** The literals, which may go into a core or an explanation. */
  readonly reason: readonly Literal[];
}

/** The tightest limits that the search knows for a term just now. Backtracking loosens them again. */
export interface Bounds {
  lower(): Bound | undefined;
  upper(): Bound | undefined;
}
