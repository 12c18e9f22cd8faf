import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createTally, play } from './play.js';

// For a long run: SESSIONS=20000 SEED=7 npx vitest run test/api-sessions
const numRuns = Number(process.env.SESSIONS ?? 50);
const seed = Number(process.env.SEED ?? 1);

it('answers random calls of the typed API as trying every assignment does', { timeout: 0 }, async () => {
  const tally = createTally();
  const stepSeed = fc.noShrink(fc.noBias(fc.integer({ min: 1 })));
  const sessions = fc.noBias(fc.array(stepSeed, { minLength: 1, maxLength: 40, size: 'max' }));
  const isPlayedRight = fc.asyncProperty(sessions, (seeds) => play(seeds, tally));
  await fc.assert(isPlayedRight, { seed, numRuns, includeErrorInReport: true });
  if (process.env.SESSIONS) console.log(tally);
  for (const [name, count] of Object.entries(tally)) expect(count, name).toBeGreaterThan(numRuns / 20);
});
