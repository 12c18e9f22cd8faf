import type { Rational } from '@dpllt/core';

/** How far an optimisation has come. The optimum lies between `value` and `bound`. */
export interface Standing {
  /** The objective that is being worked on: its position, or the name of a soft group that the call does not list. */
  readonly objective: number | string;
  readonly direction: 'minimize' | 'maximize';
  /** What it is worth in the best model so far. */
  readonly value: Rational;
  /** It is proven that no model is better than this. */
  readonly bound: Rational | undefined;
}
