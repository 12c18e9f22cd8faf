import {
  EXISTS,
  type Host,
  type Literal,
  type Model,
  type Solution,
  type Term,
  type Theory,
  negate,
} from '@dpllt/core';
import { Annotation } from '../language/annotations.js';
import type { Methods } from '../methods.js';
import type { Refiner } from './refiner.js';

/**
 * Keeps binders honest, in the final check. Until it meets one it only takes note of the atoms and terms, so that a
 * problem without quantifiers pays next to nothing.
 */
export class QuantifierTheory implements Theory<void> {
  private readonly announced: Term[] = [];
  private refiner: Refiner | undefined = undefined;

  constructor(
    private readonly host: Host,
    private readonly methods: () => Methods,
  ) {}

  claim(atom: Term): boolean {
    const { operator } = atom;
    // A hint outside a quantifier means what its formula does.
    if (operator instanceof Annotation)
      this.host.addLemma([this.host.literalOf(this.host.terms.eq(atom, atom.args[0]))]);
    this.register(atom);
    return operator === EXISTS;
  }

  register(term: Term): void {
    this.announced.push(term);
    if (term.operator.spec.isBinder) this.refiner ??= this.methods().refiner(this.host, this.announced);
  }

  assert(): undefined {}
  check(): undefined {}
  backtrack(): void {}
  releaseAtom(): void {}

  checkpoint(): void {
    this.refiner?.noteDecision?.();
  }

  solution(): Solution {
    return new Map();
  }

  /** A truth value that nothing needs takes no checking. */
  choosePhase(literal: Literal): Literal {
    return this.host.isNeeded(literal) && !this.host.isNeeded(negate(literal)) ? negate(literal) : literal;
  }

  finalCheck(): undefined {
    this.refiner?.refine();
  }

  checkModel(): Model | undefined {
    return this.refiner?.conclude();
  }

  statistics(): Record<string, number> {
    return this.refiner?.statistics() ?? {};
  }
}
