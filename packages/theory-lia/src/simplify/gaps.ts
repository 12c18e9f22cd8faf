import { NOT, OR, type Term, type TermStore } from '@dpllt/core';
import { DeltaRational, LE, numberOf } from '@dpllt/theory-arith';

/** A literal that bounds a term, with the nearest value that it excludes. */
interface Edge {
  readonly literal: Term;
  readonly subject: Term;
  readonly isUpper: boolean;
  readonly excluded: DeltaRational;
}

/** A clause that keeps a term out of the values from one edge to the other. */
interface Gap {
  readonly clause: Term;
  readonly from: Edge;
  readonly to: Edge;
}

/**
 * Joins clauses that keep one sum out of overlapping intervals: "s ≤ 1 or s ≥ 5" and "s ≤ 3 or s ≥ 8" say "s ≤ 1 or s ≥ 8".
 * Two jobs that must not meet on any of several machines then have one order to decide, and not one for each machine.
 * Returns `assertions` itself if none overlap.
 */
export function joinGaps(assertions: readonly Term[], terms: TermStore): readonly Term[] {
  const bySubject = new Map<Term, Gap[]>();
  for (const clause of assertions) {
    const gap = gapIn(clause);
    if (gap && !bySubject.get(gap.from.subject)?.push(gap)) bySubject.set(gap.from.subject, [gap]);
  }
  const replacements = new Map<Term, Term[]>();
  for (const gaps of bySubject.values()) {
    let [run] = gaps.sort((a, b) => a.from.excluded.compare(b.from.excluded));
    for (const gap of gaps.slice(1)) {
      if (gap.from.excluded.compare(run.to.excluded) > 0) {
        run = gap;
        continue;
      }
      if (gap.to.excluded.compare(run.to.excluded) > 0) run = { ...run, to: gap.to };
      replacements.set(gap.clause, []).set(run.clause, [terms.or([run.from.literal, run.to.literal])]);
    }
  }
  return replacements.size === 0 ? assertions : assertions.flatMap((clause) => replacements.get(clause) ?? clause);
}

function gapIn(clause: Term): Gap | undefined {
  if (clause.operator !== OR || clause.args.length !== 2) return undefined;
  const [first, second] = clause.args.map(edgeOf);
  if (!first || first.subject !== second?.subject || first.isUpper === second.isUpper) return undefined;
  return first.isUpper ? { clause, from: first, to: second } : { clause, from: second, to: first };
}

function edgeOf(literal: Term): Edge | undefined {
  const isNegated = literal.operator === NOT;
  const { operator, args } = isNegated ? literal.args[0] : literal;
  const at = operator === LE ? args.findIndex(numberOf) : -1;
  if (at < 0) return undefined;
  const number = numberOf(args[at])!;
  const isUpper = (at === 1) !== isNegated;
  const excluded = isNegated ? new DeltaRational(number) : DeltaRational.strict(number, !isUpper);
  return { literal, subject: args[1 - at], isUpper, excluded };
}
