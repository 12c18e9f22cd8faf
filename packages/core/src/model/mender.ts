import { Random } from '@dpllt/sat';
import type { Budget, Task } from '../budget.js';
import { Rational } from '../numbers/rational.js';
import type { Term } from '../terms/term.js';
import { subterms } from '../terms/traverse.js';
import { type Value, sameValue } from '../terms/value.js';
import type { Aim, Aiming, Plugin } from '../theory/plugin.js';
import { passOn } from './aim.js';
import type { Audit } from './audit.js';

/** A new value for an unknown, or for a function at some arguments. */
interface Move {
  readonly term: Term;
  readonly args: readonly Value[];
  readonly value: Value;
}

/** A model that should satisfy a query, and what tells where it does not. */
export interface Patient {
  readonly audit: Audit;
  readonly budget: Budget;
  violations(): Task<readonly Term[]>;
}

/** An attempt ends after so many rounds, or when it has computed about as many values as a search would cost. */
const MAX_ROUNDS = 40;
const MAX_WORK = { base: 1500, perRow: 4 };
const AIMS_PER_MOVE = 3;
const MAX_HEIGHT = 2 ** 512;

/** A success pays for this many failures. Without credit, only every so many checks get an attempt. */
const REWARD = 2;
const MAX_CREDIT = 8;
const IDLE_CHECKS = 24;

/**
 * Mends the last model where a new query breaks it, since most queries of a program are satisfiable, and close to the
 * last. Each round changes unknowns in false formulas, and the audit says what that broke in turn. So the work follows
 * the change, not the model. An attempt that fails leaves the model as it was.
 */
export class Mender {
  /** The constants whose values are no longer those of the last search. */
  readonly moved = new Set<Term>();

  private readonly random = new Random(0);
  private readonly credits = { chance: MAX_CREDIT, guide: MAX_CREDIT };
  private readonly undoing: Move[] = [];

  constructor(private readonly plugins: readonly Plugin[]) {}

  /**
   * In place of a search. A round passes the value that one formula should have down to one unknown (Niemetz, Preiner
   * and Biere, "Propagation based local search for bit-precise reasoning").
   */
  byChance(patient: Patient): Task<boolean> {
    const { audit } = patient;
    const aiming: Aiming = { valueOf: audit.evaluate, pick: this.pick, below: (limit) => this.random.below(limit) };
    return this.attempt('chance', patient, (violated) => {
      // It avoids the term that moved last, which would mostly move back.
      const last = this.undoing.at(-1)?.term;
      let aim: Aim | undefined;
      for (let i = 0; i < AIMS_PER_MOVE && (!aim || aim.term === last); i++) {
        aim = this.descend(violated[this.random.below(violated.length)], audit, aiming) ?? aim;
      }
      if (aim && isModest(aim.value!)) this.make(aim.term, aim.value!, audit);
    });
  }

  /** In place of a search's last steps, which look at every application. A round copies the values that it has found. */
  byGuide(patient: Patient, guide: (term: Term) => Value | undefined): Task<boolean> {
    const { audit } = patient;
    const partsOf = (term: Term): readonly Term[] => {
      const definition = audit.definitionOf(term);
      return definition ? [definition] : term.args;
    };
    return this.attempt('guide', patient, (violated) => {
      for (const term of subterms(violated, partsOf)) {
        audit.work++;
        const value = isOpen(term, audit) ? guide(term) : undefined;
        if (value !== undefined && !sameValue(value, audit.evaluate(term))) this.make(term, value, audit);
      }
    });
  }

  private *attempt(
    way: 'chance' | 'guide',
    { audit, budget, violations }: Patient,
    change: (violated: readonly Term[]) => void,
  ): Task<boolean> {
    const { credits, undoing } = this;
    if (credits[way] <= 0 && --credits[way] > -IDLE_CHECKS) return false;
    undoing.length = 0;
    audit.expectChanges();
    let violated = yield* violations();
    const lastWork = audit.work + MAX_WORK.base + MAX_WORK.perRow * audit.rowCount;
    for (let round = 0; violated.length > 0 && round < MAX_ROUNDS && audit.work < lastWork; round++) {
      const moves = undoing.length;
      change(violated);
      if (undoing.length === moves) break;
      budget.enforce(8);
      violated = yield* violations();
    }
    const isMended = violated.length === 0;
    if (!isMended) for (const { term, args, value } of undoing.reverse()) audit.assign(term, args, value);
    credits[way] = Math.max(0, Math.min(MAX_CREDIT, Math.max(0, credits[way]) + (isMended ? REWARD : -1)));
    return isMended;
  }

  private descend(formula: Term, audit: Audit, aiming: Aiming): Aim | undefined {
    let aim: Aim | undefined = { term: formula, value: true };
    while (aim && (aim.value === undefined || !isOpen(aim.term, audit))) {
      const definition = audit.definitionOf(aim.term);
      aim = definition ? { term: definition, value: aim.value } : passOn(aim, this.plugins, aiming);
    }
    return aim;
  }

  private make(term: Term, value: Value, audit: Audit): void {
    const args = term.args.map(audit.evaluate);
    this.undoing.push({ term, args, value: audit.evaluate(term) });
    if (args.length === 0) this.moved.add(term);
    audit.assign(term, args, value);
  }

  private readonly pick = (terms: readonly Term[]): Term | undefined => {
    const open = terms.filter(({ value }) => value === undefined);
    return open[this.random.below(open.length)];
  };
}

/** To mend x = x · x doubles the digits with each move. An element that has `equals` is costly from the start. */
function isModest(value: Value): boolean {
  if (!(value instanceof Rational)) return typeof value === 'boolean' || !value.equals;
  return Math.max(Math.abs(Number(value.num)), Number(value.den)) <= MAX_HEIGHT;
}

/** Whether the model is free to choose the term's value. */
function isOpen(term: Term, audit: Audit): boolean {
  return term.value === undefined && term.operator.isUninterpreted && !audit.definitionOf(term);
}
