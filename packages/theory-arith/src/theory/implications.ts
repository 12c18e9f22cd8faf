import { type Host, IntStack, type Literal, negate, variableOf } from '@dpllt/core';
import { type Side, directionOf, isUpperSide } from '../simplex/bounds.js';
import type { DeltaRational } from '../simplex/delta.js';
import { type AtomTable, firstBeyond } from './atoms.js';

/**
 * Propagates the atoms that a bound decides, and remembers why. The reasons are runs of literals on one stack, each
 * after its length; a run serves every literal that is propagated until the next one begins.
 */
export class Implications {
  readonly reasons = new IntStack();
  /** By SAT variable: where its run starts. */
  private readonly runs: number[] = [];
  private run = 0;

  constructor(
    private readonly host: Host,
    private readonly atoms: AtomTable,
  ) {}

  /** Begins the reason for what is propagated next. */
  begin(): void {
    this.run = this.reasons.size;
    this.reasons.push(0);
  }

  because(literal: Literal): void {
    this.reasons.push(literal);
    this.reasons.items[this.run]++;
  }

  imply(literal: Literal): void {
    const truth = this.host.truthOf(literal);
    // A false literal is left to its own assertion, or to the check: its opposite may have a run of its own.
    if (truth !== undefined) return;
    while (this.runs.length <= variableOf(literal)) this.runs.push(0);
    this.runs[variableOf(literal)] = this.run;
    this.host.propagate(literal);
  }

  /** Implies the tightest inequality that follows from a bound. The lemmas between neighbours imply the rest. */
  implyInequality(side: Side, bound: DeltaRational): void {
    const atoms = this.atoms.inequalitiesOf(side >> 1);
    const index = firstBeyond(atoms, side, bound);
    if (index < 0 || index >= atoms.length) return;
    this.imply(isUpperSide(side) ? atoms[index].literal : negate(atoms[index].literal));
  }

  /** Refutes the equalities that a bound excludes, and the `previous` one on its side did not. */
  refuteEqualities(side: Side, bound: DeltaRational, previous: DeltaRational | undefined): void {
    const atoms = this.atoms.equalitiesOf(side >> 1);
    const direction = directionOf(side);
    for (let i = firstBeyond(atoms, side, bound); i >= 0 && i < atoms.length; i += direction) {
      if (previous && atoms[i].upper.compare(previous) === direction) return;
      this.imply(negate(atoms[i].literal));
    }
  }

  explain(literal: Literal): Literal[] {
    const { items } = this.reasons;
    const run = this.runs[variableOf(literal)];
    const reason: Literal[] = [];
    for (let i = 1; i <= items[run]; i++) reason.push(items[run + i]);
    return reason;
  }
}
