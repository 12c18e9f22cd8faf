import type { ClauseRef } from './arena.js';
import type { ClauseQueue } from './integrate.js';
import type { Literal } from './literal.js';
import { type State, UNEXPLAINED } from './state.js';
import { IntStack } from './storage.js';

/** Turns the driver's conflicts and explanations into clauses, so that analysis meets only one kind of reason. */
export class Explainer {
  private readonly literals = new IntStack();

  constructor(
    private readonly state: State,
    private readonly queue: ClauseQueue,
  ) {}

  /** The reason of an assigned variable that is no decision. May replace the arena's words. */
  reasonOf(variable: number): ClauseRef {
    const reason = this.state.reasons[variable];
    return reason === UNEXPLAINED ? this.explain(variable) : reason;
  }

  /** A clause that nothing watches: garbage from birth, which lasts while it is a reason. */
  store(clause: readonly Literal[]): ClauseRef {
    const { literals } = this;
    const { arena, options } = this.state;
    if (clause.length <= options.driverClauseSize) this.queue.push(clause, true);
    literals.size = 0;
    for (let i = 0; i < clause.length; i++) literals.push(clause[i]);
    const stored = arena.add(literals, 0);
    arena.discard(stored);
    return stored;
  }

  private explain(variable: number): ClauseRef {
    const { state } = this;
    const literal = state.values[2 * variable] > 0 ? 2 * variable : 2 * variable + 1;
    const reason = this.store(state.driver!.explain(literal));
    state.statistics.explanations++;
    state.reasons[variable] = reason;
    return reason;
  }
}
