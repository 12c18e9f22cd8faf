import { expect, it } from 'vitest';
import { playSessions } from '../sessions/play.js';
import { NONLINEAR_LOGICS, forZ3 } from './nonlinear-formulas.js';

it('agrees with Z3 on random sessions about non-linear arithmetic', { timeout: 0 }, async () => {
  const tally = await playSessions(NONLINEAR_LOGICS, 60, forZ3);
  expect(Math.min(tally.sat, tally.unsat)).toBeGreaterThan(tally.sessions / 5);
  expect(tally.verified).toBeGreaterThan(0.7 * tally.unsat);
  expect(tally.tooHard).toBeLessThan(tally.sessions / 5);
  expect(tally.confirmedByZ3).toBeGreaterThan(0.7 * (tally.sat + tally.unsat));
});
