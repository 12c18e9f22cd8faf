import { type Literal, negate } from '@dpllt/core';
import type { Choice } from '../domains/choice.js';
import type { Constraints } from '../domains/constraints.js';
import type { Side } from '../domains/trail.js';
import type { View } from '../domains/view.js';
import { Draft, type Row } from './rows.js';

/** An `ite` with more cases than this is bounded only by the ranges of its branches. */
const MAX_CASES = 4;

/** The bounds that a literal gives, on its own or through one clause of two literals. */
export class ImpliedBounds {
  private readonly consequences = new Map<Literal, Literal[]>();
  private readonly values = new Map<Literal, [side: Side, value: number]>();

  constructor(
    private readonly constraints: Constraints,
    clauses: readonly (readonly Literal[])[],
  ) {
    if (constraints.choices.length === 0) return;
    const { trail } = constraints.network;
    const open = clauses.map((clause) => clause.filter((literal) => !trail.isTrue(negate(literal))));
    for (const clause of open.filter(({ length }) => length === 2)) {
      for (const [premise, conclusion] of [clause, clause.toReversed()]) {
        if (!this.consequences.get(negate(premise))?.push(conclusion))
          this.consequences.set(negate(premise), [conclusion]);
      }
    }
    for (const [side, literals] of constraints.atoms.values) {
      for (const [value, literal] of literals) this.values.set(literal, [side, value]);
    }
  }

  /** By side. */
  of(premise: Literal): Map<Side, number> {
    const { thresholds } = this.constraints.network;
    const bounds = new Map<Side, number>();
    const raise = (side: Side, least: number): unknown => bounds.set(side, Math.max(least, bounds.get(side) ?? least));
    for (const literal of [premise, ...(this.consequences.get(premise) ?? [])]) {
      const meanings = thresholds.meaningsOf(literal);
      for (let i = 0; i < meanings.length; i += 2) raise(meanings[i], meanings[i + 1]);
      const [side, value = 0] = this.values.get(literal) ?? [];
      if (side === undefined) continue;
      raise(side, value);
      raise(side ^ 1, -value);
    }
    return bounds;
  }
}

/**
 * Rows for an `ite` with branches that vary: the result is at least a branch, less what each other case can take off it.
 * That amount is judged by the bounds that hold in the other case. So "if x > 0 then 90 + 3x else 0" becomes
 * 90 · (x > 0) + 3x, as a modeller would write it.
 */
export function hullRows({ result, cases }: Choice, implied: ImpliedBounds, constraints: Constraints): Row[] {
  const { trail } = constraints.network;
  const open = cases.filter(({ literal }) => !trail.isTrue(negate(literal)));
  if (open.length > MAX_CASES) return [];
  const difference = (first: View, second: View, sign: number): Draft =>
    new Draft(constraints)
      .addForm(first.side, sign * first.factor)
      .addForm(second.side, -sign * second.factor)
      .addNumber(sign * (first.offset - second.offset));
  const bounds = open.map(({ literal }) => implied.of(literal));
  return open.flatMap(({ value }) =>
    (trail.isFixed(value.side) ? [] : [1, -1]).flatMap((sign) => {
      const draft = difference(result, value, sign);
      open.forEach((other, i) => {
        const least = other.value === value ? 0 : difference(other.value, value, sign).leastUnder(bounds[i]);
        draft.addLiteral(other.literal, -least);
      });
      return draft.within(0, Infinity, true) ?? [];
    }),
  );
}
