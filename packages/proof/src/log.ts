import { IntStack, type Literal, negate, variableOf } from '@dpllt/sat';

export const NONE = -1;

/**
 * Every clause of a search, numbered in order, with unit propagation over them. The literals of a clause are
 * `words[starts[clause] .. starts[clause + 1])`; the first two are watched.
 *
 * There are two sets of watches, and the second is looked at only when the first has nothing to say. A derivation thus
 * prefers the clauses that are needed anyway (Heule, Hunt and Wetzler, "Trimming while Checking Clausal Proofs").
 */
export class ClauseLog {
  /** By clause. */
  readonly isLive: boolean[] = [];
  readonly isNeeded: boolean[] = [];
  /** The true literals, and by variable the clause that made it so, or NONE for an assumption. */
  readonly trail: Literal[] = [];
  readonly reasons: number[] = [];
  /** By literal: 1 if true, -1 if false. */
  readonly values: number[] = [];
  /** By variable: its place on the trail. */
  readonly positions: number[] = [];

  private readonly words = new IntStack();
  private readonly starts: number[] = [0];
  /** By literal: pairs of a clause and another of its literals. Dead entries go when they are met. */
  private readonly neededWatches: number[][] = [];
  private readonly otherWatches: number[][] = [];

  get size(): number {
    return this.isLive.length;
  }

  /** Stores a clause, which must have no repeats. It takes no part in propagation until it is attached. */
  add(literals: readonly Literal[]): number {
    for (const literal of literals) {
      this.words.push(literal);
      while (this.reasons.length <= variableOf(literal)) this.addVariable();
    }
    this.starts.push(this.words.size);
    this.isNeeded.push(false);
    return this.isLive.push(false) - 1;
  }

  /** A view, which propagation reorders. */
  literalsOf(clause: number): Int32Array {
    return this.words.items.subarray(this.starts[clause], this.starts[clause + 1]);
  }

  /** Watches the two literals that are not false, or else that became false last. */
  attach(clause: number): void {
    const literals = this.literalsOf(clause);
    const rank = (at: number): number =>
      this.values[literals[at]] < 0 ? this.positions[variableOf(literals[at])] : Infinity;
    for (let slot = 0; slot < 2; slot++) {
      for (let at = slot + 1; at < literals.length; at++) {
        if (rank(at) > rank(slot)) [literals[slot], literals[at]] = [literals[at], literals[slot]];
      }
    }
    this.isLive[clause] = true;
    this.watch(clause);
  }

  /** Drops the dead entries, so that a dead clause can be attached again. */
  reattachAll(): void {
    for (const watching of this.otherWatches.concat(this.neededWatches)) watching.length = 0;
    for (let clause = 0; clause < this.size; clause++) if (this.isLive[clause]) this.attach(clause);
  }

  need(clause: number): void {
    if (this.isNeeded[clause]) return;
    this.isNeeded[clause] = true;
    if (this.isLive[clause]) this.watch(clause);
  }

  assign(literal: Literal, reason: number): void {
    this.values[literal] = 1;
    this.values[negate(literal)] = -1;
    this.reasons[variableOf(literal)] = reason;
    this.positions[variableOf(literal)] = this.trail.push(literal) - 1;
  }

  backtrack(height: number): void {
    const { trail, values } = this;
    while (trail.length > height) {
      const literal = trail.pop()!;
      values[literal] = values[negate(literal)] = 0;
    }
  }

  /** Propagates the trail from this place on. Returns a clause that is false, or NONE. */
  propagate(from: number): number {
    const { trail } = this;
    let conflict = NONE;
    for (let needed = from, other = from; conflict === NONE && other < trail.length;) {
      conflict =
        needed < trail.length ? this.visit(negate(trail[needed++]), true) : this.visit(negate(trail[other++]), false);
    }
    return conflict;
  }

  private visit(falsified: Literal, areNeeded: boolean): number {
    const { values, starts, isLive, isNeeded } = this;
    const words = this.words.items;
    const watches = areNeeded ? this.neededWatches : this.otherWatches;
    const watching = watches[falsified];
    for (let i = watching.length - 2; i >= 0; i -= 2) {
      if (values[watching[i + 1]] > 0) continue;
      const clause = watching[i];
      if (isLive[clause] && isNeeded[clause] === areNeeded) {
        const start = starts[clause];
        const other = (watching[i + 1] = words[start] ^ words[start + 1] ^ falsified);
        if (values[other] > 0) continue;
        const end = starts[clause + 1];
        let at = start + 2;
        while (at < end && values[words[at]] < 0) at++;
        if (at === end) {
          if (values[other] < 0) return clause;
          this.assign(other, clause);
          continue;
        }
        words[start] = other;
        words[start + 1] = words[at];
        words[at] = falsified;
        watches[words[start + 1]].push(clause, other);
      }
      watching[i] = watching[watching.length - 2];
      watching[i + 1] = watching[watching.length - 1];
      watching.pop();
      watching.pop();
    }
    return NONE;
  }

  private watch(clause: number): void {
    const [first, second] = this.literalsOf(clause);
    if (second === undefined) return;
    const watches = this.isNeeded[clause] ? this.neededWatches : this.otherWatches;
    watches[first].push(clause, second);
    watches[second].push(clause, first);
  }

  private addVariable(): void {
    this.reasons.push(NONE);
    this.positions.push(0);
    this.values.push(0, 0);
    this.neededWatches.push([], []);
    this.otherWatches.push([], []);
  }
}
