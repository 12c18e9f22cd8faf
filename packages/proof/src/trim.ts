import { type Budget, type Task, resuming } from '@dpllt/core';
import { type Literal, negate, variableOf } from '@dpllt/sat';
import { ClauseLog, NONE } from './log.js';

/**
 * Finds the clauses that a refutation needs, and for each learned one the clauses that propagate to it. On the way forward
 * it only keeps the consequences of the units. Then it goes back from the empty clause, undoing each step, so that a
 * clause is derived from just what the search had at the time.
 */
export class Trimmer {
  readonly log = new ClauseLog();
  /** For a needed clause that follows from earlier ones: those, in the order in which they propagate. */
  readonly hints = new Map<number, number[]>();
  /** The empty clause, once there is one. */
  empty = NONE;

  private readonly isLearned: boolean[] = [];
  /** Pairs: a clause that was added and the height of the trail before it, or one that was deleted and NONE. */
  private readonly history: number[] = [];
  /** By variable that is set without assumptions: the unit clause that says so. */
  private readonly units: number[] = [];

  /** Returns the clause's number. After the empty clause nothing may be added. */
  add(literals: readonly Literal[], isLearned: boolean): number {
    const { log } = this;
    const height = log.trail.length;
    const clause = this.store(literals, isLearned);
    this.history.push(clause, height);
    log.attach(clause);
    const [first, second] = log.literalsOf(clause);
    let conflict = first === undefined || log.values[first] < 0 ? clause : NONE;
    if (conflict === NONE && log.values[first] === 0 && (second === undefined || log.values[second] < 0)) {
      log.assign(first, clause);
      conflict = log.propagate(height);
    }
    for (const unit of log.trail.slice(height)) {
      while (this.units.length <= variableOf(unit)) this.units.push(NONE);
      this.units[variableOf(unit)] = this.shorten(log.reasons[variableOf(unit)], [unit]);
    }
    if (conflict !== NONE) this.empty = this.shorten(conflict, []);
    return clause;
  }

  delete(clause: number): void {
    this.log.isLive[clause] = false;
    this.history.push(clause, NONE);
  }

  /** Once there is an empty clause. Returns whether each learned clause that is needed does follow. */
  *trim(budget: Budget): Task<boolean> {
    const { log, history } = this;
    // The last step left the trail half propagated, which is no state to choose watches in.
    log.backtrack(history.at(-1)!);
    log.reattachAll();
    log.need(this.empty);
    let next = this.empty;
    return yield* resuming(budget, () => {
      while (history.length > 0) {
        const height = history.pop()!;
        const clause = history.pop()!;
        if (height === NONE) {
          log.attach(clause);
          continue;
        }
        log.isLive[clause] = false;
        log.backtrack(height);
        for (; next >= clause; next--) if (log.isNeeded[next] && !this.needPremises(next)) return false;
        budget.poll(log.isNeeded[clause] ? 16 : 1);
      }
      return true;
    });
  }

  private needPremises(clause: number): boolean {
    if (this.isLearned[clause] && !this.derive(clause)) return false;
    for (const hint of this.hints.get(clause) ?? []) this.log.need(hint);
    return true;
  }

  private store(literals: readonly Literal[], isLearned: boolean): number {
    this.isLearned.push(isLearned);
    return this.log.add(literals);
  }

  /** A clause without its literals that units deny, which leaves `rest`. */
  private shorten(clause: number, rest: readonly Literal[]): number {
    const denied = [...this.log.literalsOf(clause)].filter((literal) => literal !== rest[0]);
    if (denied.length === 0) return clause;
    const shorter = this.store(rest, false);
    this.hints.set(shorter, [...denied.map((literal) => this.units[variableOf(literal)]), clause]);
    return shorter;
  }

  private derive(clause: number): boolean {
    const { log } = this;
    const { trail, reasons, positions } = log;
    const height = trail.length;
    // None of them is true, or nothing would have needed the clause.
    for (const literal of log.literalsOf(clause)) if (log.values[literal] === 0) log.assign(negate(literal), NONE);
    const conflict = log.propagate(height);
    if (conflict !== NONE) {
      const involved = new Set<number>();
      const involve = (premise: number): void => {
        for (const literal of log.literalsOf(premise)) involved.add(positions[variableOf(literal)]);
      };
      involve(conflict);
      const reasonAt = (position: number): number => reasons[variableOf(trail[position])];
      for (const position of involved)
        if (position >= height && reasonAt(position) !== NONE) involve(reasonAt(position));
      const hints = Array.from(Int32Array.from(involved).sort(), (position) =>
        position < height ? this.units[variableOf(trail[position])] : reasonAt(position),
      );
      this.hints.set(clause, [...hints.filter((hint) => hint !== NONE), conflict]);
    }
    log.backtrack(height);
    return conflict !== NONE;
  }
}
