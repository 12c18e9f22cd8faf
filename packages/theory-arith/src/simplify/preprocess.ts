import { type Batch, ITE, type Task, type Term, offerPause, resuming, walk, TermSet } from '@dpllt/core';
import { chooseDifferenceLogic } from '../solver/difference/choose.js';
import { REAL, isNumeric } from '../language/operators.js';
import { CaseSplitter } from './cases.js';
import { IteLifter } from './lift.js';
import { eliminateLocals } from './locals.js';
import { IteFactoriser, boundsOnItes } from './number-trees.js';
import { sumUpSelections } from './selections.js';

/** Case splitting may make this many formulas, and this many more for each term of the batch. */
const CASE_ALLOWANCE = { fixed: 10_000, perTerm: 10 };

export function* preprocessArithmetic(batch: Batch): Task<void> {
  yield* simplifyChoices(batch);
  if (batch.isWhole) yield* eliminateLocals(batch);
}

/** Simplifies the `ite`s that choose among numbers, and the clauses that do. Every step keeps the batch equivalent. */
function* simplifyChoices(batch: Batch): Task<void> {
  const { terms, budget } = batch;
  const all = freeSubterms(batch.assertions);
  const rebuilt = (term: Term, resultOf: (term: Term) => Term): Term => terms.rebuild(term, term.args.map(resultOf));
  const hasItes = all.some(isNumericIte);
  yield* offerPause(budget);
  if (hasItes) {
    const splitter = new CaseSplitter(
      terms,
      innerItes(all),
      CASE_ALLOWANCE.fixed + CASE_ALLOWANCE.perTerm * all.length,
    );
    yield* transform(batch, all, (term, resultOf) => splitter.visit(term, resultOf) ?? rebuilt(term, resultOf));
  }
  if (all.some(({ operator, sort }) => operator === ITE && sort === REAL)) {
    const remaining = freeSubterms(batch.assertions);
    const lifter = new IteLifter(terms, remaining);
    yield* transform(batch, remaining, (term, resultOf) => lifter.visit(term, resultOf) ?? rebuilt(term, resultOf));
  }
  const summed = sumUpSelections(batch.assertions, terms);
  yield* offerPause(budget);
  // The rest makes sums, and difference logic has none.
  if ((!hasItes && summed === batch.assertions) || chooseDifferenceLogic(batch.assertions)) return;
  batch.assertions = summed;
  yield* offerPause(budget);
  const factoriser = new IteFactoriser(terms);
  yield* transform(batch, freeSubterms(summed), (term, resultOf) => {
    const result = rebuilt(term, resultOf);
    return factoriser.visit(result) ?? result;
  });
  batch.assertions = batch.assertions.concat(boundsOnItes(freeSubterms(batch.assertions), terms));
}

/** The terms outside quantifiers, arguments first. */
function freeSubterms(formulas: readonly Term[]): Term[] {
  const [seen, all] = [new TermSet(), [] as Term[]];
  const isSeen = (term: Term): boolean => seen.has(term);
  const visit = (term: Term): void => {
    seen.add(term);
    all.push(term);
  };
  for (const formula of formulas)
    walk(formula, isSeen, visit, ({ operator, args }) => (operator.spec.isBinder ? [] : args));
  return all;
}

function isNumericIte({ operator, sort }: Term): boolean {
  return operator === ITE && isNumeric(sort);
}

/** The numeric `ite`s whose one use among these terms is as a branch of another. */
function innerItes(all: readonly Term[]): Set<Term> {
  const [used, inner] = [new Set<Term>(), new Set<Term>()];
  for (const { operator, args } of all) {
    for (const arg of args) {
      if (!isNumericIte(arg)) continue;
      if (operator === ITE && !used.has(arg)) inner.add(arg);
      else inner.delete(arg);
      used.add(arg);
    }
  }
  return inner;
}

/** Replaces each of `all`, which are the batch's terms with arguments first, by what `replace` makes of it. */
function* transform(
  batch: Batch,
  all: readonly Term[],
  replace: (term: Term, resultOf: (earlier: Term) => Term) => Term,
): Task<void> {
  const results = new Map<Term, Term>();
  const resultOf = (term: Term): Term => results.get(term) ?? term;
  yield* resuming(batch.budget, () => {
    while (results.size < all.length) {
      results.set(all[results.size], replace(all[results.size], resultOf));
      batch.budget.poll(1);
    }
  });
  if (batch.assertions.some((assertion) => resultOf(assertion) !== assertion))
    batch.assertions = batch.assertions.map(resultOf);
}
