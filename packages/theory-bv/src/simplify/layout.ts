import { EQ, NOT, type Term } from '@dpllt/core';
import { bitLength, signed } from '../language/bits.js';
import type { Builder } from '../language/builder.js';
import { nameOf } from '../language/operators.js';
import { BIT_VEC, constantOf, widthOf } from '../language/sort.js';

/** What the assertions say outright about a word's bits. */
class Layout {
  /** The bits that it needs without a sign. */
  length: number;
  /** Read with a sign, the bits besides that which it needs if it is negative, and if it is not. */
  negativeLength: number;
  positiveLength: number;
  mayBeNegative = true;
  /** The ends of the slices that an equation gives. */
  readonly cuts = new Set<number>();

  constructor(private readonly word: Term) {
    this.length = widthOf(word);
    this.negativeLength = this.positiveLength = this.length - 1;
  }

  atLeast(least: bigint): void {
    if (least >= 0n) this.mayBeNegative = false;
    else this.negativeLength = Math.min(this.negativeLength, bitLength(~least));
  }

  atMost(greatest: bigint): void {
    this.positiveLength = Math.min(this.positiveLength, greatest > 0n ? bitLength(greatest) : 0);
  }

  /** A new unknown for each piece, so that an equation on a slice can be solved, and no circuit is built for padding. */
  definition(w: Builder): Term | undefined {
    const { word, positiveLength, negativeLength } = this;
    const width = widthOf(word);
    const isSigned = this.mayBeNegative && this.length === width;
    const needed = isSigned ? 1 + Math.max(negativeLength, positiveLength) : Math.min(this.length, positiveLength);
    const length = Math.max(needed, 1);
    const ends = [...this.cuts.add(0).add(length)].filter((cut) => cut <= length).sort((a, b) => b - a);
    if (length === width && ends.length === 2) return undefined;
    const low = w.join(ends.slice(1).map((start, i) => w.terms.fresh('piece', BIT_VEC.at(ends[i] - start))));
    return w.eq(word, isSigned ? w.resizeSigned(low, width) : w.resize(low, width));
  }
}

/** For the words that the assertions bound by constants, or equate slices of. */
export function layoutsOf(assertions: readonly Term[]): Map<Term, Layout> {
  const layouts = new Map<Term, Layout>();
  const layoutOf = (word: Term): Layout => {
    if (!layouts.has(word)) layouts.set(word, new Layout(word));
    return layouts.get(word)!;
  };
  for (const assertion of assertions) {
    const isDenied = assertion.operator === NOT;
    const atom = isDenied ? assertion.args[0] : assertion;
    const name = nameOf(atom);
    if (name === 'bvult' || name === 'bvslt') {
      const [lesser, greater] = isDenied ? atom.args.toReversed() : atom.args;
      const [least, greatest] = [lesser, greater].map(constantOf);
      const gap = isDenied ? 0n : 1n;
      if (name === 'bvslt') {
        if (least !== undefined) layoutOf(greater).atLeast(signed(least, widthOf(lesser)) + gap);
        if (greatest !== undefined) layoutOf(lesser).atMost(signed(greatest, widthOf(lesser)) - gap);
      } else if (greatest) layoutOf(lesser).length = Math.min(layoutOf(lesser).length, bitLength(greatest - gap));
    } else if (atom.operator === EQ) {
      for (const { args, operator } of atom.args.filter((side) => nameOf(side) === 'extract')) {
        const [[word], [high, low]] = [args, operator.indices];
        if (!isDenied)
          layoutOf(word)
            .cuts.add(low)
            .add(high + 1);
        // The rewritten form of 0 <= word.
        else if (low === widthOf(word) - 1 && atom.args.some((side) => constantOf(side) === 1n))
          layoutOf(word).atLeast(0n);
      }
    }
  }
  return layouts;
}
