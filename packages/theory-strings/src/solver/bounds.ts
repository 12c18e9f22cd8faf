import { type Literal, type Steering, type Term, negate } from '@dpllt/core';
import { total } from '../language/builder.js';
import type { Context } from './context.js';

const FIRST_BOUND = 16;
/** Most problems are solved in fewer rounds, and are bounded only if their strings get longer than this. */
const [FREE_ROUNDS, FREE_LENGTH] = [24, 4096];
/** In backtracks. Each turn is half as long again as the last. */
const FIRST_TURN = 300;

/**
 * Tries short strings first, by deciding a bound on their total length, which doubles each time it is refuted. That keeps
 * the rounds cheap, and reaches a model if there is one. But a bound that is just too tight can make an easy problem
 * into a puzzle, so every other turn goes to the lengths beyond it.
 */
export class LengthBounds implements Steering {
  /** Tightest first. */
  private literals: readonly Literal[] = [];
  /** The bound under which the last turn ended. */
  private hardest: Literal | undefined = undefined;
  private turn = 0;
  private backtracks = 0;

  constructor(private readonly c: Context) {}

  decide(): Literal | undefined {
    const { host } = this.c;
    const open = this.literals.find((literal) => host.truthOf(literal) === undefined);
    return open !== undefined && this.turn % 2 === 1 && open === this.hardest ? negate(open) : open;
  }

  wantsRestart(isDue: boolean): boolean {
    if (this.backtracks < FIRST_TURN * 1.5 ** this.turn) return isDue;
    const { host } = this.c;
    this.hardest = this.literals.find((literal) => host.truthOf(literal) === true);
    [this.turn, this.backtracks] = [this.turn + 1, 0];
    return isDue || this.literals.length > 0;
  }

  noteBacktrack(): void {
    this.backtracks++;
  }

  /** Makes the next bound if the lengths are beyond all that have failed, and returns whether it did. */
  extend(unknowns: readonly Term[], rounds: number, limit: number): boolean {
    const { c } = this;
    const sum = total(unknowns.map((unknown) => c.w.length(unknown)));
    const literals: Literal[] = [];
    const now = Math.min(c.valueOf(sum), 2 * limit);
    for (let bound = rounds < FREE_ROUNDS ? FREE_LENGTH : FIRST_BOUND; bound < now; bound *= 2) {
      const isShort = c.w.atMost(sum, bound);
      if (isShort.value !== undefined) continue;
      literals.push(c.host.literalOf(isShort));
      if (c.host.truthOf(literals.at(-1)!) !== undefined) continue;
      c.split(isShort);
      this.literals = literals;
      return true;
    }
    return false;
  }
}
