import { expect, it } from 'vitest';
import { LOGICS } from './formulas.js';
import { playSessions } from './play.js';

it(
  'answers random sessions with models that hold, cores that fail, certificates that check, and the verdicts of Z3',
  { timeout: 0 },
  async () => {
    const tally = await playSessions(LOGICS, 400);
    expect(Math.min(tally.sat, tally.unsat)).toBeGreaterThan(tally.sessions / 5);
    expect(tally.verified).toBeGreaterThan(0.5 * tally.unsat);
    expect(tally.trusted + tally.uncertified).toBeLessThan(0.02 * tally.unsat);
    expect(tally.aborted).toBeGreaterThan(0);
    expect(tally.tooHard).toBeLessThan(tally.sessions / 50);
    expect(tally.confirmedByZ3).toBeGreaterThan(0.9 * (tally.sat + tally.unsat));
  },
);
