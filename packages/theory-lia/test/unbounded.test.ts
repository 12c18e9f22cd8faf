import { afterAll, describe, expect, it } from 'vitest';
import { isUnknown, subterms } from '@dpllt/core';
import { openZ3 } from '../../../test/sessions/z3.js';
import { createSession } from '../../solver/src/strategy.js';
import { UNBOUNDED, scriptOf, unboundedProblem } from './problems.js';

const z3 = await openZ3();
afterAll(z3.close);

const SEEDS = 50;
const MAX_STEPS = 20_000;

describe('small problems without bounds', () => {
  it.each(Object.keys(UNBOUNDED))('are decided within a fixed number of steps, as Z3 does: %s', (kind) => {
    const counts = { sat: 0, confirmed: 0 };
    for (let seed = 0; seed < SEEDS; seed++) {
      const session = createSession();
      const formulas = unboundedProblem(kind, seed, session.terms);
      for (const formula of formulas) session.assert(formula);
      const outcome = session.check([], { maxSteps: MAX_STEPS });
      expect(outcome.status, `seed ${seed}`).not.toBe('unknown');
      if (outcome.status === 'sat') {
        expect(formulas.map((formula) => outcome.model.evaluate(formula))).not.toContain(false);
        counts.sat++;
        continue;
      }
      const answer = z3.answer(`${scriptOf(formulas, [...subterms(formulas)].filter(isUnknown))}(check-sat)`);
      expect(answer, `seed ${seed}`).not.toBe('sat');
      if (answer === 'unsat') counts.confirmed++;
    }
    expect(counts.sat).toBeGreaterThan(SEEDS / 5);
    expect(counts.confirmed).toBeGreaterThan(SEEDS / 5);
  });

  it('get the same answers when the check pauses all the time', () => {
    for (let seed = 0; seed < 30; seed++) {
      const [plain, paused] = [{}, { sliceMs: 0 }].map((limits) => {
        const session = createSession();
        for (const formula of unboundedProblem('prisms', seed, session.terms)) session.assert(formula);
        return session.check([], { ...limits, maxSteps: 10 * MAX_STEPS }).status;
      });
      expect(paused).toBe(plain);
    }
  });
});
