import { type ClauseRef, FLAGS, GARBAGE, NO_CLAUSE, REMOVABLE, SIZE } from './arena.js';
import type { Decider } from './decide.js';
import type { Explainer } from './explain.js';
import type { Literal } from './literal.js';
import { CORE_GLUE, markUsed } from './reduce.js';
import type { State } from './state.js';
import { grown, IntStack } from './storage.js';

/** What is known of a variable during one analysis; 0 is nothing. */
const SEEN = 1;
const IMPLIED = 2;
const NOT_IMPLIED = 3;

/** Minimisation gives up on longer chains of reasons, which also bounds its recursion. */
const MAX_DEPTH = 200;

/** Learns a clause from a conflict: the first unique implication point, then recursive minimisation. */
export class Analyzer {
  /** By variable; `marked` lists those that are not 0. */
  private marks = new Uint8Array(0);
  private readonly marked = new IntStack();
  /** By level: equals `stamp` if the clause last passed to `countLevels` has a literal of that level. */
  private levelStamps = new Float64Array(0);
  private stamp = 0;

  constructor(
    private readonly state: State,
    private readonly decider: Decider,
    private readonly explainer: Explainer,
  ) {}

  /**
   * Takes a false clause with a literal of the current level. Leaves in `state.clause` a consequence of it whose first
   * literal alone is of that level, and returns its glue.
   */
  analyze(conflict: ClauseRef): number {
    const { clause } = this.state;
    this.reset();
    this.resolveToFirstUip(conflict);
    for (let i = 0; i < this.marked.size; i++) this.decider.bump(this.marked.items[i]);
    this.decider.decay();
    this.minimize();
    return this.countLevels(clause.items, 1, clause.size);
  }

  /** The decisions from which these false literals follow, as they are on the trail. */
  decisionsBehind(literals: readonly Literal[]): Literal[] {
    const { state } = this;
    const decisions: Literal[] = [];
    this.reset();
    for (const literal of literals) this.markAboveRoot(literal >> 1);
    for (let i = 0; i < this.marked.size; i++) {
      const variable = this.marked.items[i];
      const reason = this.explainer.reasonOf(variable);
      if (reason === NO_CLAUSE) {
        decisions.push(state.values[2 * variable] > 0 ? 2 * variable : 2 * variable + 1);
        continue;
      }
      const { words } = state.arena;
      for (let at = reason, end = reason + words[reason + SIZE]; at < end; at++) this.markAboveRoot(words[at] >> 1);
    }
    return decisions;
  }

  /** Cleaning up before an analysis rather than after it keeps the solver usable when an explanation throws. */
  private reset(): void {
    const { state, marked } = this;
    while (marked.size > 0) this.marks[marked.pop()] = 0;
    if (this.marks.length < state.variableCount) this.marks = new Uint8Array(state.levels.length);
    if (this.levelStamps.length <= state.level) this.levelStamps = grown(this.levelStamps, 2 * state.level + 2);
  }

  private markAboveRoot(variable: number): void {
    if (this.marks[variable] !== 0 || this.state.levels[variable] === 0) return;
    this.marks[variable] = SEEN;
    this.marked.push(variable);
  }

  private resolveToFirstUip(conflict: ClauseRef): void {
    const { state, marks, marked } = this;
    const { clause, levels, trail, level } = state;
    let position = state.trailSize;
    let unresolved = 0;
    clause.size = 1;
    for (let reason = conflict; ; reason = this.explainer.reasonOf(trail[position] >> 1)) {
      const { words } = state.arena;
      if ((words[reason + FLAGS] & (REMOVABLE | GARBAGE)) === REMOVABLE) this.reward(reason);
      for (let at = reason, end = reason + words[reason + SIZE]; at < end; at++) {
        const variable = words[at] >> 1;
        if (marks[variable] !== 0 || levels[variable] === 0) continue;
        marks[variable] = SEEN;
        marked.push(variable);
        if (levels[variable] === level) unresolved++;
        else clause.push(words[at]);
      }
      do position--;
      while (marks[trail[position] >> 1] === 0);
      if (--unresolved === 0) break;
    }
    clause.items[0] = trail[position] ^ 1;
  }

  /** A clause that takes part in a conflict is kept for longer, and may turn out to have less glue than we thought. */
  private reward(clause: ClauseRef): void {
    const { arena } = this.state;
    if (arena.glue(clause) <= CORE_GLUE) return;
    const glue = this.countLevels(arena.words, clause, clause + arena.size(clause)) - 1;
    if (glue < arena.glue(clause)) arena.setGlue(clause, glue);
    markUsed(arena, clause);
  }

  private countLevels(literals: Int32Array, start: number, end: number): number {
    const { levelStamps } = this;
    const { levels } = this.state;
    const stamp = ++this.stamp;
    let count = 0;
    for (let at = start; at < end; at++) {
      const level = levels[literals[at] >> 1];
      if (levelStamps[level] === stamp) continue;
      levelStamps[level] = stamp;
      count++;
    }
    return count;
  }

  /** Drops the literals that the others imply (Sörensson and Biere, 2009). */
  private minimize(): void {
    const { clause } = this.state;
    const { items } = clause;
    // With as many levels as literals, no literal has another of its level to follow from.
    if (this.countLevels(items, 1, clause.size) === clause.size - 1) return;
    let kept = 1;
    for (let i = 1; i < clause.size; i++) {
      if (!this.followsFromClause(items[i] >> 1, 0)) items[kept++] = items[i];
    }
    clause.size = kept;
  }

  private followsFromClause(variable: number, depth: number): boolean {
    const { state, marks } = this;
    const { levels, arena } = state;
    if (depth > MAX_DEPTH) return false;
    const reason = this.explainer.reasonOf(variable);
    if (reason === NO_CLAUSE) return false;
    for (let at = reason, end = reason + arena.size(reason); at < end; at++) {
      const other = arena.words[at] >> 1;
      const mark = marks[other];
      if (other === variable || mark === SEEN || mark === IMPLIED || levels[other] === 0) continue;
      if (mark === NOT_IMPLIED || this.levelStamps[levels[other]] !== this.stamp) return false;
      const follows = this.followsFromClause(other, depth + 1);
      marks[other] = follows ? IMPLIED : NOT_IMPLIED;
      this.marked.push(other);
      if (!follows) return false;
    }
    return true;
  }
}
