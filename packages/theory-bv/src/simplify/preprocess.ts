import { BOOL, type Batch, type Task, type Term, subterms } from '@dpllt/core';
import { Builder } from '../language/builder.js';
import { isBitVec, widthOf } from '../language/sort.js';
import { isSearchable, searchLocally } from '../search/local-search.js';
import { layoutsOf } from './layout.js';

/** The variables of a binder would pass for unknowns. */
const outsideBinders = ({ operator, args }: Term): readonly Term[] => (operator.spec.isBinder ? [] : args);

/** Offers a local search, and gives unknowns a form that shows more: the core then replaces them everywhere. */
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
  const layouts = layoutsOf(assertions);
  const definitions = words.flatMap((word) => {
    if (!batch.isFree(word)) return [];
    if (widthOf(word) === 1) return terms.eq(word, w.flag(terms.fresh('bit', BOOL)));
    return layouts.get(word)?.definition(w) ?? [];
  });
  if (definitions.length > 0) batch.assertions = definitions.concat(assertions);
}
