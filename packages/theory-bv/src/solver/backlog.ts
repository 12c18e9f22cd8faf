import { EQ, type Host, type Literal, type Term, negate, sameValue } from '@dpllt/core';
import { widthOf } from '../language/sort.js';

export type Atom = readonly [formula: Term, literal: Literal];

/** Equalities wait if they arrive with so many bits in all, and each has this width. Fewer are cheaper to blast than to try. */
const MANY_BITS = 8192;
const WIDE = 16;
/** A waiting bit is worth so many decisions. */
const DECISIONS_PER_BIT = 4;

const widthOfAtom = ([{ args }]: Atom): number => widthOf(args[0]);

/**
 * The equalities that wait for their circuits. In a large problem most of them just stay false, so one is blasted only when
 * the search gives it a truth value that its words deny. That takes rounds, and a refutation may need many: once they have
 * cost about what the circuits would, the waiting ends.
 */
export class Backlog {
  private waiting: Atom[] = [];
  private patience = 0;

  constructor(private readonly host: Host) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  /** Keeps those that can wait, and returns the others. */
  admit(atoms: readonly Atom[]): readonly Atom[] {
    const mayWait = (atom: Atom): boolean => atom[0].operator === EQ && widthOfAtom(atom) >= WIDE;
    const wide = atoms.filter(mayWait);
    const bits = wide.reduce((sum, atom) => sum + widthOfAtom(atom), 0);
    if (bits < MANY_BITS) return atoms;
    this.waiting = this.waiting.concat(wide);
    this.patience += DECISIONS_PER_BIT * bits;
    return atoms.filter((atom) => !mayWait(atom));
  }

  spend(decisions: number): void {
    if (!this.isEmpty) this.patience -= decisions;
  }

  takeOverdue(): Atom[] {
    return this.patience < 0 ? this.take(() => true) : [];
  }

  /** For a final check. */
  takeViolated(): Atom[] {
    const { host } = this;
    return this.take(([{ args }, literal]) => {
      const denied = sameValue(host.valueOf(args[0]), host.valueOf(args[1])) ? negate(literal) : literal;
      host.budget.enforce(2);
      return host.truthOf(denied) === true && host.isNeeded(denied);
    });
  }

  take(isDue: (atom: Atom) => boolean): Atom[] {
    const due = new Set(this.waiting.filter(isDue));
    if (due.size > 0) this.waiting = this.waiting.filter((atom) => !due.has(atom));
    if (this.isEmpty) this.patience = 0;
    return [...due];
  }
}
