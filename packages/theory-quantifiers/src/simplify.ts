import {
  type Batch,
  BoundVariable,
  EQ,
  EXISTS,
  ITE,
  type Task,
  type Term,
  type TermStore,
  conjunctsOf,
  isUnknown,
} from '@dpllt/core';
import { SELECT, STORE, select } from '@dpllt/theory-arrays';
import { binding, captures, open } from './language/binders.js';
import { LAMBDA } from './language/lambda.js';

/** How far below a read a lambda is looked for. */
const MAX_STORES = 32;

/** Takes lambdas away where they are read or compared. */
export function rewriteLambdas({ operator, args }: Term, terms: TermStore): Term | undefined {
  if (operator === SELECT) return isOverLambda(args[0]) ? read(args[0], args[1], terms) : undefined;
  // An equation with an unknown is better solved for that.
  if (operator !== EQ || !args.some(isOverLambda) || args.some(isUnknown)) return undefined;
  const index = terms.apply(new BoundVariable('k', args[0].sort.parameters[0]));
  return terms.forall([index], terms.eq(select(terms, args[0], index), select(terms, args[1], index)));
}

function isOverLambda(top: Term): boolean {
  let array = top;
  for (let i = 0; i < MAX_STORES && array.operator === STORE; i++) array = array.args[0];
  return (
    array.operator === LAMBDA || (array.operator === ITE && array.args.some(({ operator }) => operator === LAMBDA))
  );
}

function read({ operator, args }: Term, index: Term, terms: TermStore): Term | undefined {
  if (operator === STORE) return terms.ite(terms.eq(args[1], index), args[2], select(terms, args[0], index));
  if (operator === ITE) return terms.ite(args[0], select(terms, args[1], index), select(terms, args[2], index));
  return captures(args[1], [index]) ? undefined : binding([args[0]], [index], terms)(args[1]);
}

/** An asserted ∃x. φ becomes φ(c) at once, so that φ is simplified along with the rest. */
export function* skolemiseAssertions(batch: Batch): Task<void> {
  const { terms } = batch;
  if (!batch.assertions.some(({ operator }) => operator === EXISTS)) return;
  const pending = [...batch.assertions];
  const done: Term[] = [];
  for (const formula of pending) {
    if (formula.operator !== EXISTS) {
      done.push(formula);
      continue;
    }
    for (const conjunct of conjunctsOf([open(formula, terms).body], terms)) pending.push(conjunct);
    batch.budget.enforce();
    yield;
  }
  batch.assertions = done;
}
