import type { ClauseRef } from './arena.js';
import { type Literal, variableOf } from './literal.js';
import { type State, UNEXPLAINED } from './state.js';

/** Tells the observer of `trail[from..]`, which unit propagation has just set. */
export function tracePropagations(state: State, from: number): void {
  if (!state.observer?.propagated) return;
  for (let i = from; i < state.trailSize; i++) {
    const literal = state.trail[i];
    const others = state.arena.literals(state.reasons[variableOf(literal)]).filter((other) => other !== literal);
    state.observer.propagated(literal, [literal, ...others], state.level);
  }
}

/** Tells the observer that `state.clause` has been derived. */
export function traceLearned(state: State): void {
  if (state.observer?.learned) traceDerived(state, state.clause.toArray());
}

export function traceDerived(state: State, literals: readonly Literal[]): void {
  if (!state.observer?.learned) return;
  // Derivations leave out what is false at level 0, so a proof needs the driver's reasons for that too.
  while (state.justifiedUnits < state.unitCount) {
    const unit = state.trail[state.justifiedUnits++];
    if (state.reasons[variableOf(unit)] === UNEXPLAINED) state.driver?.explain(unit);
  }
  state.observer.learned(literals);
}

/** Takes a clause out of the formula. Its watches stay until garbage is collected. */
export function deleteClause(state: State, clause: ClauseRef): void {
  state.observer?.deleted?.(state.arena.literals(clause));
  state.arena.discard(clause);
  state.statistics.deletedClauses++;
}

export function refute(state: State): void {
  state.refuted = true;
  traceDerived(state, []);
}
