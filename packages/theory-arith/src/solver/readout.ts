import { Rational, type Solution, type Term } from '@dpllt/core';
import { ChangeLog } from './simplex/change-log.js';
import type { Simplex } from './simplex/simplex.js';
import type { Variables } from './variables.js';

const HALF = Rational.of(1, 2);

/** Turns the simplex's values into solutions, at a cost that follows what has changed since the last one. */
export class Readout {
  /** Made with the first solution: until then, logging would only slow the search down. */
  private log: ChangeLog | undefined = undefined;
  private readonly changed = new ChangeLog();
  /** Every bound that has been looked at holds for this δ, and so for any smaller one. */
  private delta = Rational.ONE;

  constructor(
    private readonly simplex: Simplex,
    private readonly variables: Variables,
  ) {}

  /** In a checked state, for as long as that lasts. δ stays at or below `limit`. */
  solution(limit: Rational): Solution {
    const { simplex, variables, changed } = this;
    const fresh = (this.log ??= simplex.newLog()).take();
    for (const variable of fresh) {
      if (!variables.termOf(variable)) continue;
      if (simplex.isBasic(variable)) simplex.wake(variable);
      changed.note(variable);
    }
    const safe = simplex.safeDelta(limit.compare(this.delta) < 0 ? limit : this.delta, fresh);
    if (!safe.equals(this.delta)) {
      // It changes every value, so it should not happen often.
      const half = this.delta.mul(HALF);
      this.delta = safe.compare(half) < 0 ? safe : half;
      for (const leaf of variables.leaves) changed.note(leaf);
    }
    const { delta } = this;
    const termOf = (leaf: number): Term => variables.termOf(leaf)!;
    return {
      get(term) {
        const leaf = variables.findVariable(term);
        return leaf === undefined ? undefined : simplex.value(leaf).at(delta);
      },
      takeChanged: () => changed.take().map(termOf),
      *[Symbol.iterator]() {
        for (const leaf of variables.leaves) yield [termOf(leaf), simplex.value(leaf).at(delta)];
      },
    };
  }
}
