import type { ClauseRef } from '../arena.js';
import type { ClauseQueue } from '../integrate.js';
import type { Literal } from '../literal.js';
import { ELIMINATED, FROZEN } from '../roles.js';
import type { State } from '../state.js';

const END_OF_CLAUSE = -1;

/**
 * The clauses of eliminated variables. They give those variables their values in a model, and return to the formula
 * if one is mentioned again (Fazekas, Biere and Scholl, 2019). A proof never hears that they left, so it stays valid.
 */
export class EliminatedClauses {
  /** By variable, in order of elimination: its clauses in a row, each closed by `END_OF_CLAUSE`. */
  private readonly clauses = new Map<number, Literal[]>();
  /** The variables that have a value from `extendModel`, and no place on the trail. */
  private extended: number[] = [];

  constructor(private readonly state: State) {}

  moveOut(variable: number, clauses: readonly ClauseRef[]): void {
    const { arena, roles } = this.state;
    const row: Literal[] = [];
    for (const clause of clauses) {
      for (let at = clause, end = clause + arena.size(clause); at < end; at++) row.push(arena.words[at]);
      row.push(END_OF_CLAUSE);
      arena.discard(clause);
    }
    this.clauses.set(variable, row);
    roles[variable] = ELIMINATED;
  }

  /** Brings a variable back for good. The queue does the same in turn for those that its clauses mention. */
  restore(variable: number, queue: ClauseQueue): void {
    const row = this.clauses.get(variable)!;
    this.clauses.delete(variable);
    this.state.roles[variable] = FROZEN;
    this.state.order.insert(variable);
    for (let start = 0; start < row.length;) {
      const end = row.indexOf(END_OF_CLAUSE, start);
      queue.push(row.slice(start, end), false);
      start = end + 1;
    }
  }

  /** Since all its resolvents hold, a variable can be true if some clause needs that, and false otherwise. */
  extendModel(): void {
    if (this.clauses.size === 0) return;
    const { values } = this.state;
    this.extended = [...this.clauses.keys()].reverse();
    for (const variable of this.extended) {
      values[2 * variable] = -1;
      values[2 * variable + 1] = 1;
      if (this.noneFails(this.clauses.get(variable)!)) continue;
      values[2 * variable] = 1;
      values[2 * variable + 1] = -1;
    }
  }

  retractModel(): void {
    const { values } = this.state;
    while (this.extended.length > 0) {
      const variable = this.extended.pop()!;
      values[2 * variable] = values[2 * variable + 1] = 0;
    }
  }

  /** A clause with a dormant variable that has no value is nobody's concern. */
  private noneFails(row: readonly Literal[]): boolean {
    let holds = false;
    for (const literal of row) {
      if (literal !== END_OF_CLAUSE) holds ||= this.state.values[literal] >= 0;
      else if (holds) holds = false;
      else return false;
    }
    return true;
  }
}
