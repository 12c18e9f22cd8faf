import { checkInParallel } from './check.js';
import { gatherTeamsWith } from './link.js';
import { optimiserFor } from './optimize.js';

/** Lets every `Solver` use threads. */
export function linkThreads(): void {
  gatherTeamsWith((team) => ({
    check: (session, assumptions, limits) => checkInParallel(session, assumptions, limits, team),
    optimiser: optimiserFor(team),
  }));
}
