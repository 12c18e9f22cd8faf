import {
  AND,
  type Batch,
  NOT,
  OR,
  type Operator,
  Rational,
  type Task,
  type Term,
  type TermStore,
  breakCycles,
  isUnknown,
  offerPause,
} from '@dpllt/core';
import { INT, LE, LinearSum } from '@dpllt/theory-arith';
import { isIntegerEquality } from '../../simplify/hull.js';

/** One way to satisfy a clause: the sum is 0, and the other conjuncts hold. */
interface Option {
  readonly sum: LinearSum;
  readonly conjuncts: readonly Term[];
}

/** A clause with equalities among its options. */
interface Choice {
  readonly clause: Term;
  readonly options: readonly Option[];
  /** All leaves of the equalities. */
  readonly leaves: ReadonlySet<Term>;
}

/** A clause with one comparison among leaves, which holds unless one of the other disjuncts does. */
interface Proviso {
  readonly clause: Term;
  readonly comparison: Term;
  readonly leaves: readonly Term[];
}

export interface Definitions {
  /** For some unknowns, terms that give them promising values. There is no cycle. */
  readonly values: Map<Term, Term>;
  /** The assertions that these values are meant to satisfy. They need not succeed. */
  readonly served: Set<Term>;
}

/**
 * Recovers a computation from the clauses that describe it, such as "p or x = a + b" for a sum that may be undefined, or
 * "x = a or x = b", "x >= a" and "x >= b" for a maximum. It works from the results back to the inputs: an unknown that
 * only one choice is left to mention is that choice's result.
 */
export function* guessDefinitions({ assertions, terms, budget }: Batch): Task<Definitions> {
  const choices = groupByLeaf(assertions.flatMap((clause) => choiceIn(clause) ?? []));
  yield* offerPause(budget);
  const provisos = groupByLeaf(assertions.flatMap((clause) => provisoIn(clause) ?? []));
  const open = new Map([...choices].map(([leaf, uses]) => [leaf, new Set(uses)]));
  const values = new Map<Term, Term>();
  const served = new Set<Term>();
  const ripe = [...open.keys()].filter((leaf) => open.get(leaf)!.size === 1);
  for (const leaf of ripe) {
    yield* offerPause(budget);
    const [choice] = open.get(leaf)!;
    if (!choice) continue;
    const results = [...choice.leaves].filter((other) => open.get(other)!.size === 1 && canDefine(choice, other));
    if (results.length === 0) continue;
    // An input is used more often than a result.
    const result = results.reduce((a, b) => (choices.get(b)!.length < choices.get(a)!.length ? b : a));
    const isLocal = ({ leaves }: Proviso): boolean => leaves.every((other) => choice.leaves.has(other));
    const local = choice.options.length > 1 ? (provisos.get(result)?.filter(isLocal) ?? []) : [];
    values.set(result, firstThatFits(result, choice.options, local, terms));
    for (const { clause } of [choice, ...local]) served.add(clause);
    for (const other of choice.leaves) {
      const uses = open.get(other)!;
      if (uses.delete(choice) && uses.size === 1) ripe.push(other);
    }
  }
  breakCycles(values);
  return { values, served };
}

/** Whether an assertion is a clause with an equality among its options. The simplex copes well with a plain equality. */
export function isGuardedEquality({ operator, args }: Term): boolean {
  return operator === OR && args.some((disjunct) => operandsOf(AND, disjunct).some(isIntegerEquality));
}

function operandsOf(junction: Operator, formula: Term): readonly Term[] {
  return formula.operator === junction ? formula.args : [formula];
}

function choiceIn(clause: Term): Choice | undefined {
  const options: Option[] = [];
  for (const disjunct of operandsOf(OR, clause)) {
    const conjuncts = operandsOf(AND, disjunct);
    const equality = conjuncts.find(isIntegerEquality);
    if (!equality) continue;
    const sum = LinearSum.difference(equality.args[0], equality.args[1]);
    options.push({ sum, conjuncts: conjuncts.filter((conjunct) => conjunct !== equality) });
  }
  const leaves = new Set(options.flatMap(({ sum }) => [...sum.coefficients.keys()]));
  // A list of an unknown's values is its domain, and computes nothing.
  return leaves.size > 1 ? { clause, options, leaves } : undefined;
}

function provisoIn(clause: Term): Proviso | undefined {
  const comparisons = operandsOf(OR, clause)
    .map((disjunct) => (disjunct.operator === NOT ? disjunct.args[0] : disjunct))
    .filter(({ operator }) => operator === LE);
  if (comparisons.length !== 1) return undefined;
  const [comparison] = comparisons;
  const { coefficients } = LinearSum.difference(comparison.args[0], comparison.args[1]);
  return coefficients.size > 1 ? { clause, comparison, leaves: [...coefficients.keys()] } : undefined;
}

function groupByLeaf<T extends { readonly leaves: Iterable<Term> }>(items: readonly T[]): Map<Term, T[]> {
  const groups = new Map<Term, T[]>();
  for (const item of items) for (const leaf of item.leaves) if (!groups.get(leaf)?.push(item)) groups.set(leaf, [item]);
  return groups;
}

function canDefine({ options }: Choice, leaf: Term): boolean {
  return isUnknown(leaf) && options.every(({ sum }) => sum.coefficients.get(leaf)?.abs().equals(Rational.ONE));
}

/** The value from the first option under which the option's own conjuncts and the provisos hold, or else from the last. */
function firstThatFits(
  unknown: Term,
  options: readonly Option[],
  provisos: readonly Proviso[],
  terms: TermStore,
): Term {
  const valueIn = ({ sum }: Option): Term =>
    sum.times(sum.coefficients.get(unknown)!.neg()).addLeaf(unknown, Rational.ONE).toTerm(INT, terms);
  return options.slice(0, -1).reduceRight(
    (otherwise, option) => {
      const value = valueIn(option);
      const conditions = provisos.map(({ clause, comparison }) => {
        const instance = terms.substitute(comparison, new Map([[unknown, value]]));
        const replace = (disjunct: Term): Term =>
          disjunct === comparison ? instance : disjunct === terms.not(comparison) ? terms.not(instance) : disjunct;
        return terms.or(operandsOf(OR, clause).map(replace));
      });
      return terms.ite(terms.and(conditions.concat(option.conjuncts)), value, otherwise);
    },
    valueIn(options.at(-1)!),
  );
}
