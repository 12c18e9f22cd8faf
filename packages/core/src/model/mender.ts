import { Random } from '@dpllt/sat';
import type { Budget, Task } from '../budget.js';
import type { Term } from '../terms/term.js';
import type { Value } from '../terms/value.js';
import type { Aim, Aiming, Plugin } from '../theory/plugin.js';
import { passOn } from './aim.js';
import type { Audit } from './audit.js';

/** A new value for an unknown, or for a function at some arguments. */
interface Move {
  readonly term: Term;
  readonly args: readonly Value[];
  readonly value: Value;
}

/** An attempt ends after so many moves, or computed values: about what the smallest search costs. */
const MAX_MOVES = 40;
const MAX_WORK = 1500;
const AIMS_PER_MOVE = 3;

/** A success pays for this many failures. Without credit, only every so many checks get an attempt. */
const REWARD = 2;
const MAX_CREDIT = 8;
const IDLE_CHECKS = 24;

/**
 * Mends the last model where a new query breaks it, since most queries of a program are satisfiable, and close to the last.
 * A move takes a false formula, and passes the value that it should have down to one unknown (Niemetz, Preiner and
 * Biere, "Propagation based local search for bit-precise reasoning"). The audit says what that broke in turn.
 */
export class Mender {
  /** The constants whose values are no longer those of the last search. */
  readonly moved = new Set<Term>();

  private readonly random = new Random(0);
  private credit = MAX_CREDIT;

  constructor(private readonly plugins: readonly Plugin[]) {}

  /** Whether the audit's model now has no `violations`. If not, it is as it was. */
  *mend(audit: Audit, violations: () => Task<readonly Term[]>, budget: Budget): Task<boolean> {
    if (this.credit <= 0 && --this.credit > -IDLE_CHECKS) return false;
    audit.expectChanges();
    let violated = yield* violations();
    const lastWork = audit.work + MAX_WORK;
    const undoing: Move[] = [];
    const aiming: Aiming = { valueOf: audit.evaluate, pick: this.pick, below: (limit) => this.random.below(limit) };
    while (violated.length > 0 && undoing.length < MAX_MOVES && audit.work < lastWork) {
      const move = this.choose(violated, undoing.at(-1)?.term, audit, aiming);
      if (!move) break;
      undoing.push({ ...move, value: audit.evaluate(move.term) });
      this.make(move, audit);
      budget.enforce(8);
      violated = yield* violations();
    }
    const isMended = violated.length === 0;
    if (!isMended) for (const move of undoing.reverse()) this.make(move, audit);
    this.credit = isMended ? Math.min(MAX_CREDIT, Math.max(0, this.credit) + REWARD) : Math.max(0, this.credit - 1);
    return isMended;
  }

  /** It avoids the term that moved last, which would mostly move back. */
  private choose(violated: readonly Term[], last: Term | undefined, audit: Audit, aiming: Aiming): Move | undefined {
    let found: Move | undefined;
    for (let i = 0; i < AIMS_PER_MOVE && (!found || found.term === last); i++) {
      let aim: Aim | undefined = { term: violated[this.random.below(violated.length)], value: true };
      while (aim) {
        const { term, value }: Aim = aim;
        const definition = audit.definitionOf(term);
        if (definition) aim = { term: definition, value };
        else if (value === undefined || !term.operator.isUninterpreted) aim = passOn(aim, this.plugins, aiming);
        else {
          found = { term, args: term.args.map(audit.evaluate), value };
          break;
        }
      }
    }
    return found;
  }

  private make({ term, args, value }: Move, audit: Audit): void {
    if (args.length === 0) this.moved.add(term);
    audit.assign(term, args, value);
  }

  private readonly pick = (terms: readonly Term[]): Term | undefined => {
    const open = terms.filter(({ value }) => value === undefined);
    return open[this.random.below(open.length)];
  };
}
