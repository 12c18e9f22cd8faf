import type { Plugin, Term } from '@dpllt/core';
import { INT, REAL, isProduct } from '@dpllt/theory-arith';
import { IntegerTheory } from '@dpllt/theory-lia';
import { NonlinearTheory } from './solver/theory.js';

/** Linear arithmetic in which a product is an unknown like any other, and not a function whose arguments to keep apart. */
class Abstraction extends IntegerTheory {
  override register(term: Term): void {
    if (!isProduct(term)) super.register(term);
  }
}

/**
 * The two theories that decide non-linear arithmetic, in the order of their final checks. The second owns the numbers,
 * so that all others see its values. `isAlone` says that no other theory gives a meaning to constants or comparisons.
 */
export function nonlinearTheories(isAlone: boolean): Pick<Plugin, 'name' | 'create' | 'sorts'>[] {
  let linear: Abstraction;
  return [
    { name: 'arithmetic', create: (host) => (linear = new Abstraction(host)) },
    { name: 'nonlinear', sorts: [INT, REAL], create: (host) => new NonlinearTheory(host, linear, isAlone) },
  ];
}
