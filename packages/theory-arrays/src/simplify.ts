import type { Term, TermStore } from '@dpllt/core';
import { SELECT, STORE, isConstArray, select, store } from './language/operators.js';

type AreApart = (a: Term, b: Term) => boolean;

/** The array axioms, where the terms alone show that they apply. */
export function rewriteArrays(term: Term, terms: TermStore, areApart: AreApart): Term | undefined {
  if (term.operator === SELECT) return rewriteSelect(term.args[0], term.args[1], terms, areApart);
  if (term.operator !== STORE) return undefined;
  const [array, index, element] = term.args;
  if (array.operator === STORE && array.args[1] === index) return store(terms, array.args[0], index, element);
  const isRead = element.operator === SELECT && element.args[0] === array && element.args[1] === index;
  return isRead || (isConstArray(array) && array.args[0] === element) ? array : undefined;
}

function rewriteSelect(top: Term, index: Term, terms: TermStore, areApart: AreApart): Term | undefined {
  let array = top;
  for (; array.operator === STORE; array = array.args[0]) {
    if (array.args[1] === index) return array.args[2];
    if (!areApart(array.args[1], index)) break;
  }
  if (isConstArray(array)) return array.args[0];
  return array === top ? undefined : select(terms, array, index);
}
