import { Interrupt, type Term, Unsupported, expectFewDigits } from '@dpllt/core';
import { LIMITS, pastLimit } from '../limits.js';

/** Some milliseconds of reading. A shorter command is never stopped, so an interrupted script keeps its declarations. */
const TERMS_PER_POLL = 8192;

/** Sees each term that is read or expanded, and keeps the work within the script's limits and the host's. */
export class Meter {
  /** Set when so much has been read that the host deserves a turn. Whoever gives it one clears this. */
  isPauseDue = false;
  private count = 0;
  private commandStart = 0;

  constructor(private readonly shouldAbort: () => string | undefined) {}

  beginCommand(): void {
    this.commandStart = this.count;
    this.tick();
  }

  /** Returns the term, unless it is one too many, or a number that repeated squaring has blown up. */
  admit(term: Term): Term {
    if (term.value !== undefined) expectFewDigits(term.value);
    if (term.id > LIMITS.terms) throw new Unsupported(`the script is ${pastLimit('terms', 'terms')}`);
    this.tick();
    return term;
  }

  tick(): void {
    if (++this.count % TERMS_PER_POLL !== 0) return;
    this.isPauseDue = true;
    const reason = this.count - this.commandStart < TERMS_PER_POLL ? undefined : this.shouldAbort();
    if (reason !== undefined) throw new Interrupt(reason);
  }
}
