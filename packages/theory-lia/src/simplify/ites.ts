import {
  type Batch,
  ITE,
  OR,
  Rewriter,
  type Task,
  type Term,
  type TermStore,
  breakCycles,
  isUnknown,
  junction,
  resuming,
} from '@dpllt/core';
import { INT, LinearSum, arithmeticPlugin, isolate } from '@dpllt/theory-arith';
import { isIntegerEquality } from './hull.js';

/** What an assertion says, or half of it: the equality holds if the condition does. */
interface Case {
  readonly assertion: Term;
  readonly condition: Term;
  readonly equality: Term;
}

/**
 * Turns "if c then x = a else x = b", as a formula or as two clauses, back into x = (ite c a b), and puts that `ite` in
 * x's place. Other tools remove `ite`s in this way, which hides what the branches have in common.
 */
export function* recoverItes(batch: Batch): Task<void> {
  const { terms, budget } = batch;
  const pairs = pairUp(
    batch.assertions.flatMap((assertion) => casesIn(assertion, terms)),
    terms,
  );
  const definitions = new Map<Term, Term>();
  for (const [unknown, pair] of pairs) {
    const [then, otherwise] = pair.map(({ equality }) => isolate(unknown, sumOf(equality))!.toTerm(INT, terms));
    definitions.set(unknown, terms.ite(pair[0].condition, then, otherwise));
  }
  breakCycles(definitions);
  if (definitions.size === 0) return;

  const unknowns = [...definitions.keys()];
  const implied = new Set<Term>();
  for (const [first, second] of unknowns.map((unknown) => pairs.get(unknown)!)) {
    for (const { assertion } of [first, second]) {
      if (assertion.operator === OR || first.assertion === second.assertion) implied.add(assertion);
    }
    implied.add(junction(OR, [first.equality, second.equality], terms));
  }
  const kept = batch.assertions.filter((assertion) => !implied.has(assertion));
  const rewriter = new Rewriter(terms, [arithmeticPlugin], definitions);
  const results: Term[] = [];
  yield* resuming(budget, () => {
    while (results.length < kept.length) results.push(rewriter.rewrite(kept[results.length], budget));
  });
  batch.assertions = results.concat(unknowns.map((unknown) => terms.eq(unknown, rewriter.rewrite(unknown))));
}

function casesIn(assertion: Term, terms: TermStore): Case[] {
  const { operator, args } = assertion;
  const caseOf = (condition: Term, equality: Term): Case => ({ assertion, condition, equality });
  if (operator === ITE && args.slice(1).every(isIntegerEquality)) {
    return [caseOf(args[0], args[1]), caseOf(terms.not(args[0]), args[2])];
  }
  if (operator !== OR || args.length !== 2) return [];
  return args.flatMap((arg, i) => (isIntegerEquality(arg) ? [caseOf(terms.not(args[1 - i]), arg)] : []));
}

/** By unknown: two cases with opposite conditions that can both be solved for it. Later unknowns are preferred. */
function pairUp(cases: readonly Case[], terms: TermStore): Map<Term, readonly [Case, Case]> {
  const pairs = new Map<Term, readonly [Case, Case]>();
  const conditions = new Set(cases.map(({ condition }) => condition));
  const waiting = new Map<string, Case>();
  for (const one of cases) {
    const opposite = terms.not(one.condition);
    if (!conditions.has(opposite)) continue;
    const sum = sumOf(one.equality);
    const leaves = sum.monomials().map(([leaf]) => leaf);
    const unknowns = leaves.filter(
      (leaf) => isUnknown(leaf) && !pairs.has(leaf) && sum.coefficients.get(leaf)!.abs().num === 1,
    );
    const unknown = unknowns.findLast(({ id }) => waiting.has(`${opposite.id} ${id}`));
    if (unknown) pairs.set(unknown, [waiting.get(`${opposite.id} ${unknown.id}`)!, one]);
    else for (const { id } of unknowns) waiting.set(`${one.condition.id} ${id}`, one);
  }
  return pairs;
}

function sumOf({ args }: Term): LinearSum {
  return LinearSum.difference(args[0], args[1]);
}
