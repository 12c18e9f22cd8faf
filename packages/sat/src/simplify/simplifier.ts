import type { Analyzer } from '../analyze.js';
import type { Decider } from '../decide.js';
import type { State } from '../state.js';
import type { Sweeper } from '../sweep.js';
import { Eliminator } from './eliminate.js';
import type { EliminatedClauses } from './eliminated.js';
import { vivify } from './vivify.js';
import { Walker } from './walk.js';

/** The ticks that each activity may spend, as a share of the search's ticks since the last round. */
const VIVIFY_EFFORT = 0.1;
const WALK_EFFORT = 0.05;
const ELIMINATE_EFFORT = 0.1;
/** Elimination pays at once or never, so it may also spend this many ticks on each word of the arena. */
const ELIMINATE_TICKS_PER_WORD = 50;
/**
 * A driver's circuits are often large and yet easy, and its lemmas bring variables back. So there, elimination waits until
 * the search has cost as much as it will: this many propagations for each word.
 */
const DUE_PER_WORD = 2;
const MAX_GROWTH = 8;

/**
 * Schedules the work at level 0 between stretches of search. A round is a generator, so that it can be paused like the
 * search; ending it early leaves a sound formula.
 */
export class ClauseSimplifier {
  private round: Generator<void> | undefined;
  private rounds = 0;
  private nextRound: number;
  private ticksAfterRound = 0;
  private eliminations = 0;
  private propagationsAtElimination = 0;

  /** @internal */
  constructor(
    private readonly state: State,
    private readonly sweeper: Sweeper,
    private readonly analyzer: Analyzer,
    private readonly decider: Decider,
    private readonly eliminated: EliminatedClauses,
  ) {
    this.nextRound = state.options.preprocessInterval;
  }

  get roundIsDue(): boolean {
    return this.state.statistics.conflicts >= this.nextRound;
  }

  /** Goes to level 0, or begins the round if the search has settled there. */
  prepareRound(): void {
    const { state } = this;
    if (state.level > 0) return state.backtrack(0, 'restart');
    this.nextRound = state.statistics.conflicts + state.options.preprocessInterval * (2 * ++this.rounds + 1);
    this.round = this.simplify(state.statistics.ticks - this.ticksAfterRound);
  }

  /** Does a little of the round in progress. Returns false if there is none. */
  step(): boolean {
    if (!this.round) return false;
    if (this.round.next().done || this.state.refuted) this.endRound();
    return true;
  }

  endRound(): void {
    if (!this.round) return;
    this.round.return(undefined);
    this.round = undefined;
    this.ticksAfterRound = this.state.statistics.ticks;
  }

  private *simplify(searchTicks: number): Generator<void> {
    const { state } = this;
    const { statistics } = state;
    this.sweeper.sweep();
    yield* vivify(state, this.analyzer, statistics.ticks + VIVIFY_EFFORT * searchTicks);
    this.sweeper.sweep();
    // The walk sees only the clauses, which say little of a problem that a driver holds the rest of.
    if (!state.refuted && !state.driver) yield* this.rephase(statistics.ticks + WALK_EFFORT * searchTicks);
    if (state.refuted || state.driver?.readsAll || this.rounds <= this.eliminations ** 2) return;
    if (state.driver && statistics.propagations < this.propagationsAtElimination + DUE_PER_WORD * state.arena.end)
      return;
    this.propagationsAtElimination = statistics.propagations;
    const effort = ELIMINATE_EFFORT * searchTicks + ELIMINATE_TICKS_PER_WORD * state.arena.end;
    const growth = Math.min(2 * this.eliminations++, MAX_GROWTH);
    yield* new Eliminator(state, this.eliminated, growth).run(statistics.ticks + effort);
  }

  /** Goes on from the best assignment so far, improved by local search (Cai and Zhang, 2021). */
  private *rephase(tickLimit: number): Generator<void> {
    this.decider.adoptTarget();
    yield* new Walker(this.state).run(tickLimit);
  }
}
