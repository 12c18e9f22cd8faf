import { type Literal, NO_LITERAL } from './literal.js';
import type { State } from './state.js';

const MAX_ACTIVITY = 1e100;

/** Chooses decisions: the variable most active in recent conflicts (VSIDS), with its target or saved phase. */
export class Decider {
  /** What a bump adds. Raising it makes all earlier bumps fade. */
  private increment = 1;
  /** The length of the conflict-free trail that the target phases come from. */
  private targetSize = 0;

  constructor(private readonly state: State) {}

  bump(variable: number): void {
    const { order } = this.state;
    order.setScore(variable, order.scores[variable] + this.increment);
  }

  decay(): void {
    const { order, options, variableCount } = this.state;
    this.increment /= options.decay;
    if (this.increment < MAX_ACTIVITY) return;
    for (let variable = 0; variable < variableCount; variable++) order.scores[variable] /= MAX_ACTIVITY;
    this.increment /= MAX_ACTIVITY;
  }

  /** The next decision, or `NO_LITERAL` on a full assignment. */
  pick(useTarget: boolean): Literal {
    const { state } = this;
    let variable = this.mostActive();
    if (variable < 0) return NO_LITERAL;
    if (state.order.scores[variable] < this.increment * state.options.goalThreshold) {
      const decision = state.goals.pick();
      if (decision !== NO_LITERAL) return decision;
    }
    if (state.options.randomDecisions > 0 && state.random.fraction() < state.options.randomDecisions) {
      const other = state.random.below(state.variableCount);
      if (state.isOpen(other)) variable = other;
    }
    const phase = (useTarget && state.targetPhases[variable]) || state.savedPhases[variable];
    const preferred = phase > 0 ? 2 * variable : 2 * variable + 1;
    return state.driver ? state.driver.choosePhase(preferred) : preferred;
  }

  /** The levels from `level` on that a restart would only decide again are kept (van der Tak et al., 2011). */
  reusableLevel(level: number): number {
    const { order, trail, levelStarts } = this.state;
    const next = this.mostActive();
    if (next < 0) return this.state.level;
    while (level < levelStarts.size && order.scores[trail[levelStarts.items[level]] >> 1] > order.scores[next]) level++;
    return level;
  }

  /** At a conflict: the levels below it become the target if they reach further than ever (Biere and Fleury, 2020). */
  updateTarget(): void {
    const { trail, targetPhases, levelStarts, level } = this.state;
    const size = levelStarts.items[level - 1];
    if (size <= this.targetSize) return;
    this.targetSize = size;
    for (let i = 0; i < size; i++) targetPhases[trail[i] >> 1] = 1 - 2 * (trail[i] & 1);
  }

  /** Lets the next conflict set a new target. */
  releaseTarget(): void {
    this.targetSize = 0;
  }

  /** Turns the target into the saved phases, and starts over without one. */
  adoptTarget(): void {
    const { savedPhases, targetPhases, variableCount } = this.state;
    for (let variable = 0; variable < variableCount; variable++) {
      savedPhases[variable] = targetPhases[variable] || savedPhases[variable];
    }
    targetPhases.fill(0);
    this.releaseTarget();
  }

  private mostActive(): number {
    const { order } = this.state;
    while (order.size > 0) {
      if (this.state.isOpen(order.top())) return order.top();
      order.pop();
    }
    return -1;
  }
}
