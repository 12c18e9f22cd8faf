import type { BoolLike, Many } from '@dpllt/api';
import { type PropositionalReduction, ackermannIn } from '@dpllt/theory-euf/api';
import { createSession } from '../strategy.js';

export { ackermannPlugin } from '@dpllt/theory-euf';
export type { PropositionalReduction };

/** Ackermann's reduction of formulas over declared sorts and functions to propositional logic. Its size is cubic. */
export function ackermann(...formulas: Many<BoolLike>): PropositionalReduction {
  return ackermannIn(createSession(), formulas);
}
