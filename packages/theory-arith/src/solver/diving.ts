import { ITE, type Literal, type Rational, type Steering, type Term } from '@dpllt/core';
import { numberOf } from '../language/builders.js';
import { type Side, sideOf } from './simplex/bounds.js';
import type { Simplex } from './simplex/simplex.js';

const TOLERANCE = 1e-6;
/** How often the first dive may be thrown back. Each later one gets one more try, so the search stays complete. */
const FIRST_SETBACKS = 3;

/** The variable of an `ite` between two numbers. */
interface Switch {
  readonly variable: number;
  readonly low: Rational;
  readonly high: Rational;
}

/**
 * Where checks are so costly that the scout does them, the search cannot afford to find its way by conflicts. It then
 * follows the simplex's solution, as a MIP solver dives: the switch that is nearest to being on is turned on. Switches
 * that are fully on or off come last, and stay as they are, which takes no pivot.
 */
export class Diving implements Steering {
  private readonly switches: Switch[] = [];
  private dives = 0;
  /** How often this dive has been thrown back, and where it stands if its last decision holds. */
  private setbacks = 0;
  private nextDepth = 0;

  /** `openLiteral` gives the literal for a bound, unless it has a value or is out of use. */
  constructor(
    private readonly simplex: Simplex,
    private readonly openLiteral: (side: Side, bound: Rational) => Literal | undefined,
  ) {}

  notice({ operator, args }: Term, variable: number): void {
    const [a, b] = operator === ITE ? [numberOf(args[1]), numberOf(args[2])] : [];
    if (a && b) this.switches.push(a.compare(b) < 0 ? { variable, low: a, high: b } : { variable, low: b, high: a });
  }

  /** The clauses of such conflicts are too long to teach anything, so a dive that is stuck is better begun again. */
  wantsRestart(isDue: boolean): boolean {
    if (this.setbacks <= this.dives + FIRST_SETBACKS) return isDue;
    this.setbacks = this.nextDepth = 0;
    this.dives++;
    return true;
  }

  decide(depth: number): Literal | undefined {
    const { simplex } = this;
    if (simplex.scoutings === 0) return undefined;
    if (depth < this.nextDepth) this.setbacks++;
    this.nextDepth = 0;
    let best: Switch | undefined;
    let bestRank = -Infinity;
    let isOn = false;
    for (const candidate of this.switches) {
      const { variable, low, high } = candidate;
      if (simplex.isFixed(variable)) continue;
      const share = (simplex.approximate(variable) - low.toNumber()) / high.sub(low).toNumber();
      const rank = share > 1 - TOLERANCE ? -1 : share;
      if (!(rank > bestRank)) continue;
      [best, bestRank, isOn] = [candidate, rank, share > TOLERANCE];
    }
    if (best) this.nextDepth = depth + 1;
    return best && this.openLiteral(sideOf(best.variable, !isOn), isOn ? best.high : best.low);
  }
}
