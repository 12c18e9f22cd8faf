import { type Batch, EXISTS, ITE, type Task, type Term, offerPause, resuming, subterms } from '@dpllt/core';
import { chooseDifferenceLogic } from '../difference/choose.js';
import { isNumeric } from '../terms/operators.js';
import { CaseSplitter } from './cases.js';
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
  const hasItes = all.some(isNumericIte);
  yield* offerPause(budget);
  if (hasItes) {
    const splitter = new CaseSplitter(
      terms,
      innerItes(all),
      CASE_ALLOWANCE.fixed + CASE_ALLOWANCE.perTerm * all.length,
    );
    yield* transform(
      batch,
      all,
      (term, resultOf) => splitter.visit(term, resultOf) ?? terms.rebuild(term, term.args.map(resultOf)),
    );
  }
  const summed = sumUpSelections(batch.assertions, terms);
  yield* offerPause(budget);
  // The rest makes sums, and difference logic has none.
  if ((!hasItes && summed === batch.assertions) || chooseDifferenceLogic(batch.assertions)) return;
  batch.assertions = summed;
  yield* offerPause(budget);
  const factoriser = new IteFactoriser(terms);
  yield* transform(batch, freeSubterms(summed), (term, resultOf) => {
    const rebuilt = terms.rebuild(term, term.args.map(resultOf));
    return factoriser.visit(rebuilt) ?? rebuilt;
  });
  batch.assertions = batch.assertions.concat(boundsOnItes(freeSubterms(batch.assertions), terms));
}

/** The terms outside quantifiers, arguments first. */
function freeSubterms(formulas: readonly Term[]): Term[] {
  return [...subterms(formulas, ({ operator, args }) => (operator === EXISTS ? [] : args))];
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
