import { detachUnits, removeFixedLiterals } from './collect.js';
import type { State } from './state.js';

/** Clears the clauses of what is fixed. */
export class Sweeper {
  /** The units that the clauses have been cleared of, and the tick from which doing so again is worth its cost. */
  private sweptUnits = 0;
  private nextSweep = 0;

  constructor(private readonly state: State) {}

  get isDue(): boolean {
    const { state } = this;
    return state.level === 0 && state.trailSize > this.sweptUnits && state.statistics.ticks >= this.nextSweep;
  }

  /** Level 0 must be fully propagated. */
  sweep(): void {
    const { state } = this;
    if (state.refuted || state.trailSize === this.sweptUnits) return;
    detachUnits(state, this.sweptUnits);
    removeFixedLiterals(state);
    this.sweptUnits = state.trailSize;
    this.nextSweep = state.statistics.ticks + 4 * (state.arena.end + state.variableCount);
  }
}
