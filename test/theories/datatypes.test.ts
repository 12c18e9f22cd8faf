import { expect, it } from 'vitest';
import { playSessions } from '../sessions/play.js';
import { DATATYPE_LOGICS, forZ3 } from './datatype-formulas.js';

it('agrees with Z3 on random sessions about datatypes, and trusts no lemma', { timeout: 0 }, async () => {
  const tally = await playSessions(DATATYPE_LOGICS, 60, forZ3);
  expect(Math.min(tally.sat, tally.unsat)).toBeGreaterThan(tally.sessions / 5);
  expect(tally.verified).toBeGreaterThan(0.8 * tally.unsat);
  expect(tally.trusted).toBe(0);
  expect(tally.tooHard).toBeLessThan(tally.sessions / 10);
  expect(tally.confirmedByZ3).toBeGreaterThan(0.7 * (tally.sat + tally.unsat));
});
