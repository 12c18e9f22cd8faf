import {
  EQ,
  type Host,
  ITE,
  NOT,
  Rational,
  type Term,
  type TermStore,
  type Theory,
  conjunctsOf,
  fold,
} from '@dpllt/core';
import { INT, LE, LinearSum, atMost, chooseDifferenceLogic, isNumeric, selectionsIn } from '@dpllt/theory-arith';
import { domainsOf, sizeOf } from '../../simplify/domains.js';
import { isNarrow, takeCensus } from './census.js';
import { DomainTheory } from './theory.js';
import { isIndicator } from './variables.js';

const MIN_LONG_SUM = 4;

/**
 * A maker of solvers by propagation, if these simplified formulas suit one: they have an objective, or their integers
 * have few values.
 */
export function chooseDomains(formulas: readonly Term[]): ((host: Host) => Theory) | undefined {
  const census = takeCensus(formulas);
  const isSuited = census && (census.hasObjective || isNarrow(formulas, census));
  return isSuited ? (host) => new DomainTheory(host, { realStep: Rational.of(1, census.denominator) }) : undefined;
}

/** Whether to minimise a cost by propagation and the relaxation. The formulas need not be simplified. */
export function suitsObjective(formulas: readonly Term[], objective: Term, terms: TermStore): boolean {
  const written = conjunctsOf(formulas, terms).concat(objective);
  const selections = selectionsIn(written.slice(0, -1), terms);
  const rebuild = (term: Term, args: Term[]): Term => terms.rebuild(term, args);
  const given = selections.size > 0 ? written.map((term) => fold(term, rebuild, selections)) : written;
  const cost = given.pop()!;
  const all = given.concat(atMost(cost, terms.value(Rational.ZERO, cost.sort), terms));
  const census = takeCensus(all);
  if (!census) return false;
  if (isNarrow(all, census)) return true;
  const leaves = [...LinearSum.of(cost).coefficients.keys()];
  if (!leaves.every(isIndicator)) {
    if (census.hasReals) return (census.hasChoices || census.integers.length > 0) && isTiedToChoices(leaves, given);
    return census.hasIndicators || census.hasDistinct || !chooseDifferenceLogic(all);
  }
  // A search by cores would leave these to the solver that suits them best.
  const rest = given.concat(leaves.map(({ args }) => args[0]));
  const domains = domainsOf(given);
  const isBounded = !census.hasReals && census.integers.every((unknown) => sizeOf(domains.get(unknown)) < Infinity);
  return takeCensus(rest)!.hasIndicators || (isBounded && !chooseDifferenceLogic(rest));
}

/**
 * Whether a relaxation would know something of a cost: it is a long sum, or asserted comparisons link it to a choice.
 * Otherwise it hangs on which formulas hold, as in a transition system, and the exact simplex finds those sooner.
 */
function isTiedToChoices(leaves: readonly Term[], conjuncts: readonly Term[]): boolean {
  const rowsOf = new Map<Term, Term[][]>();
  for (const conjunct of conjuncts) {
    const { operator, args } = conjunct.operator === NOT ? conjunct.args[0] : conjunct;
    if ((operator !== LE && operator !== EQ) || !isNumeric(args[0].sort)) continue;
    const row = [...LinearSum.difference(args[0], args[1]).coefficients.keys()];
    for (const leaf of row) if (!rowsOf.get(leaf)?.push(row)) rowsOf.set(leaf, [row]);
  }
  const reached = new Set(leaves);
  const rows = new Set<Term[]>();
  for (const leaf of reached) {
    for (const row of rowsOf.get(leaf) ?? [])
      if (rows.size < rows.add(row).size) row.forEach((other) => reached.add(other));
  }
  const isChoice = (leaf: Term): boolean => leaf.sort === INT || leaf.operator === ITE;
  return [leaves, ...rows].some((row) => row.length >= MIN_LONG_SUM && (row === leaves || row.some(isChoice)));
}
