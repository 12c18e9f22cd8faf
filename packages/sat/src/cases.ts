import { type Literal, NO_LITERAL } from './literal.js';
import type { State } from './state.js';

/** Whose turn it is: the first open case, the last one, or none. */
const FIRST = 0;
const LAST = 1;
const FREE = 2;

/** A turn lasts this many conflicts, and this share of those so far. */
const TURN = { conflicts: 100, share: 0.5 };
const FREE_TURN_FACTOR = 4;

/**
 * Refutes the widest goal case by case. In an unrolled system that goal says "the property fails at some step", and each
 * step is far easier once the steps before it are refuted. Nothing tells which end of the goal is the early one, so the
 * ends take turns with a free search, and an end keeps its turn for as long as its cases fall.
 */
export class Cases {
  private cases: readonly Literal[] = [];
  private current = NO_LITERAL;
  private turn = FIRST;
  private turnEnd = Infinity;
  private start = 0;

  constructor(private readonly state: State) {}

  /** Begins a new search. */
  rewind(): void {
    const { goals, options, statistics } = this.state;
    this.cases = goals.widest;
    this.current = NO_LITERAL;
    this.start = statistics.conflicts;
    this.turnEnd = Infinity;
    if (this.cases.length >= options.leastCases) this.begin(FIRST);
  }

  /** If so, call `passTurn` and take back all decisions. */
  get isTurnOver(): boolean {
    return this.state.statistics.conflicts >= this.turnEnd;
  }

  passTurn(): void {
    this.current = NO_LITERAL;
    this.begin(this.turn === FIRST ? LAST : this.turn === LAST ? FREE : FIRST);
  }

  /** The first decision after the assumptions; `NO_LITERAL` leaves it to the usual order. */
  pick(): Literal {
    const { state, cases, turn } = this;
    if (turn === FREE || this.turnEnd === Infinity) return NO_LITERAL;
    if (this.current !== NO_LITERAL) {
      if (state.isOpen(this.current >> 1)) return this.current;
      this.begin(turn);
    }
    const isOpen = (literal: Literal): boolean => state.isOpen(literal >> 1);
    this.current = (turn === FIRST ? cases.find(isOpen) : cases.findLast(isOpen)) ?? NO_LITERAL;
    if (cases.some((literal) => state.values[literal] > 0)) this.current = NO_LITERAL;
    if (this.current === NO_LITERAL) this.turnEnd = Infinity;
    return this.current;
  }

  private begin(turn: number): void {
    const { conflicts } = this.state.statistics;
    const length = TURN.conflicts + TURN.share * (conflicts - this.start);
    this.turn = turn;
    this.turnEnd = conflicts + (turn === FREE ? FREE_TURN_FACTOR * length : length);
  }
}
