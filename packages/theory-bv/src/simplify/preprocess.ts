import { BOOL, type Batch, EQ, NOT, type Task, type Term, subterms } from '@dpllt/core';
import { bitLength } from '../language/bits.js';
import { Builder } from '../language/builder.js';
import { nameOf } from '../language/operators.js';
import { BIT_VEC, constantOf, isBitVec, widthOf } from '../language/sort.js';
import { isSearchable, searchLocally } from '../search/local-search.js';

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
    return layouts.has(word) ? terms.eq(word, inPieces(word, layouts.get(word)!, w)) : [];
  });
  if (definitions.length > 0) batch.assertions = definitions.concat(assertions);
}

/** What the assertions say outright about a word's bits. */
interface Layout {
  /** The bits from here up are zero. */
  length: number;
  /** The ends of the slices that an equation gives. */
  readonly cuts: Set<number>;
}

function layoutsOf(assertions: readonly Term[]): Map<Term, Layout> {
  const layouts = new Map<Term, Layout>();
  const layoutOf = (word: Term): Layout => {
    if (!layouts.has(word)) layouts.set(word, { length: widthOf(word), cuts: new Set() });
    return layouts.get(word)!;
  };
  for (const assertion of assertions) {
    const isDenied = assertion.operator === NOT;
    const atom = isDenied ? assertion.args[0] : assertion;
    if (nameOf(atom) === 'bvult') {
      const [word, bound] = isDenied ? atom.args.toReversed() : atom.args;
      const length = bound.value && bitLength(constantOf(bound)! - (isDenied ? 0n : 1n));
      if (length && length < widthOf(word)) layoutOf(word).length = Math.min(layoutOf(word).length, length);
    } else if (assertion.operator === EQ) {
      for (const { args, operator } of assertion.args.filter((side) => nameOf(side) === 'extract')) {
        const [high, low] = operator.indices;
        layoutOf(args[0])
          .cuts.add(low)
          .add(high + 1);
      }
    }
  }
  return layouts;
}

/** A new unknown for each piece, so that an equation on a slice can be solved, and no circuit is built for zeros. */
function inPieces(word: Term, { length, cuts }: Layout, w: Builder): Term {
  const ends = [...cuts.add(0).add(length)].filter((cut) => cut <= length).sort((a, b) => b - a);
  const pieces = ends.slice(1).map((start, i) => w.terms.fresh('piece', BIT_VEC.at(ends[i] - start)));
  return w.resize(w.join(pieces), widthOf(word));
}
