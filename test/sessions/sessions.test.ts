import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sessions } from './commands.js';
import { createTally, playSession } from './play.js';
import { openZ3 } from './z3.js';

// For a long run: SESSIONS=100000 SEED=7 Z3=z3 npx vitest run test/sessions
const numRuns = Number(process.env.SESSIONS ?? 400);
const seed = Number(process.env.SEED ?? 1);

it(
  'answers random sessions with models that hold, cores that fail, certificates that check, and the verdicts of Z3',
  { timeout: 0 },
  async () => {
    const z3 = await openZ3(process.env.Z3);
    const tally = createTally();
    try {
      const isPlayedRight = fc.property(sessions, (session) => playSession(session, z3.answer, tally));
      fc.assert(isPlayedRight, { seed, numRuns, includeErrorInReport: true });
    } finally {
      await z3.close();
    }
    if (process.env.SESSIONS) console.log(tally);
    expect(Math.min(tally.sat, tally.unsat)).toBeGreaterThan(numRuns / 5);
    expect(tally.verified).toBeGreaterThan(0.5 * tally.unsat);
    expect(tally.trusted + tally.uncertified).toBeLessThan(0.02 * tally.unsat);
    expect(tally.aborted).toBeGreaterThan(0);
    expect(tally.tooHard).toBeLessThan(numRuns / 50);
    expect(tally.confirmedByZ3).toBeGreaterThan(0.9 * (tally.sat + tally.unsat));
  },
);
