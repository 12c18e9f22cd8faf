import { type Literal, NO_LITERAL } from './literal.js';
import { FROZEN } from './roles.js';
import type { State } from './state.js';
import { grown, IntStack } from './storage.js';

/** The fields of a goal: the next one with the same premise, or 0; its size; its literals. */
const NEXT = 0;
const SIZE = 1;
const LITERALS = 2;

/** The fields of a level's progress: how many unconditional goals, literals of the trail and variables are done with. */
const ROOTS = 0;
const TRAIL = 1;
const VARIABLES = 2;
const PROGRESS_SIZE = 3;

/**
 * Decisions that follow the formula's structure, as in the justification frontier of circuit solvers. A *goal* is a
 * disjunction that must hold, always or once its *premise* is true, and each decision serves the oldest goal not yet met.
 *
 * Most of a large formula lies in disjuncts that nothing needs. To decide its atoms early only ties the driver's
 * hands, and is done again after every backjump. Here they come last, when they can take whatever values suit the driver.
 */
export class Goals {
  /** The unconditional goal with the most disjuncts. */
  widest: readonly Literal[] = [];
  private readonly words = new IntStack();
  private readonly roots = new IntStack();
  /** By literal: the latest goal with that premise, or 0. */
  private latest = new Int32Array(0);
  private progress = new Int32Array(PROGRESS_SIZE);

  constructor(private readonly state: State) {
    this.words.push(0);
  }

  add(premise: Literal, disjuncts: readonly Literal[]): void {
    const { words } = this;
    const goal = words.size;
    if (premise >= this.latest.length) this.latest = grown(this.latest, this.state.values.length);
    words.push(premise === NO_LITERAL ? 0 : this.latest[premise]);
    words.push(disjuncts.length);
    for (let i = 0; i < disjuncts.length; i++) words.push(disjuncts[i]);
    if (premise === NO_LITERAL) this.roots.push(goal);
    else this.latest[premise] = goal;
    if (premise === NO_LITERAL && disjuncts.length > this.widest.length) this.widest = disjuncts.slice();
    if (premise !== NO_LITERAL && this.state.values[premise] > 0)
      this.progress[PROGRESS_SIZE * this.state.level + TRAIL] = 0;
  }

  /** The new level starts from where the one below has got to. */
  openLevel(): void {
    const at = PROGRESS_SIZE * this.state.level;
    if (at === this.progress.length) this.progress = grown(this.progress, 2 * at);
    for (let i = at; i < at + PROGRESS_SIZE; i++) this.progress[i] = this.progress[i - PROGRESS_SIZE];
  }

  /** The next decision; `NO_LITERAL` once all goals are met and all of the driver's variables have values. */
  pick(): Literal {
    const { state, progress, roots, latest } = this;
    const { trail, trailSize, roles } = state;
    const at = PROGRESS_SIZE * state.level;
    for (;;) {
      for (; progress[at + TRAIL] < trailSize; progress[at + TRAIL]++) {
        const premise = trail[progress[at + TRAIL]];
        for (
          let goal = premise < latest.length ? latest[premise] : 0;
          goal !== 0;
          goal = this.words.items[goal + NEXT]
        ) {
          const decision = this.serve(goal);
          if (decision !== NO_LITERAL) return decision;
        }
      }
      if (progress[at + ROOTS] === roots.size) break;
      const decision = this.serve(roots.items[progress[at + ROOTS]]);
      if (decision !== NO_LITERAL) return decision;
      progress[at + ROOTS]++;
    }
    for (; progress[at + VARIABLES] < state.variableCount; progress[at + VARIABLES]++) {
      const variable = progress[at + VARIABLES];
      if (roles[variable] === FROZEN && state.isOpen(variable)) return this.phaseOf(variable);
    }
    return NO_LITERAL;
  }

  /** Unless the goal is met: its most active disjunct, among those that agree with their phase if there are any. */
  private serve(goal: number): Literal {
    const { state } = this;
    const { items } = this.words;
    const end = goal + LITERALS + items[goal + SIZE];
    for (let at = goal + LITERALS; at < end; at++) if (state.values[items[at]] > 0) return NO_LITERAL;
    const { scores } = state.order;
    let best = NO_LITERAL;
    let bestAgrees = false;
    for (let at = goal + LITERALS; at < end; at++) {
      const literal = items[at];
      if (!state.isOpen(literal >> 1)) continue;
      const isMoreActive = best === NO_LITERAL || scores[literal >> 1] > scores[best >> 1];
      if (bestAgrees && !isMoreActive) continue;
      const agrees = this.phaseOf(literal >> 1) === literal;
      if (agrees || (isMoreActive && !bestAgrees)) {
        best = literal;
        bestAgrees = agrees;
      }
    }
    return best;
  }

  private phaseOf(variable: number): Literal {
    const { savedPhases, driver } = this.state;
    const saved = savedPhases[variable] > 0 ? 2 * variable : 2 * variable + 1;
    return driver ? driver.choosePhase(saved) : saved;
  }
}
