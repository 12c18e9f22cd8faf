import type { Justification } from '@dpllt/core';
import { isAxiom } from './rules.js';

/** An axiom needs no evidence. What holds by equality alone is left to that theory's prover. */
export const datatypesJustification: Justification = {
  justify: (clause, terms) => (isAxiom(clause, terms) ? [] : undefined),
};
