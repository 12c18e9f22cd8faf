import { BOOL, type Batch, type Task, type Term, subterms } from '@dpllt/core';
import { Builder } from '../language/builder.js';
import { isBitVec, widthOf } from '../language/sort.js';
import { isSearchable, searchLocally } from '../search/local-search.js';

/** The variables of a binder would pass for unknowns. */
const outsideBinders = ({ operator, args }: Term): readonly Term[] => (operator.spec.isBinder ? [] : args);

/** Makes a proposition of each unknown of one bit, and offers a local search. */
export function* preprocess(batch: Batch): Task<void> {
  const { assertions, terms } = batch;
  const all = [...subterms(assertions, outsideBinders)];
  const words = all.filter(({ sort }) => isBitVec(sort));
  if (words.length === 0) return;
  yield;
  if (batch.isWhole && all.every((term) => isSearchable(term, batch.isFree))) {
    batch.offer(searchLocally(all, assertions));
  }
  const w = new Builder(terms);
  const definitions = words
    .filter((word) => widthOf(word) === 1 && batch.isFree(word))
    .map((bit) => terms.eq(bit, w.flag(terms.fresh('bit', BOOL))));
  if (definitions.length > 0) batch.assertions = definitions.concat(assertions);
}
