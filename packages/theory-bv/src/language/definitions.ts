import type { Term } from '@dpllt/core';
import { ones, powerOfTwo } from './bits.js';
import type { Builder } from './builder.js';
import { nameOf } from './operators.js';
import type { Name } from './semantics.js';
import { MAX_WIDTH, widthOf } from './sort.js';

/** `y` is the second argument, and `index` the first index. */
type Definition = (w: Builder, x: Term, y: Term, index: number) => Term;

const signBit = (x: Term): bigint => powerOfTwo(widthOf(x) - 1);
const negatedIf = (w: Builder, condition: Term, x: Term): Term => w.terms.ite(condition, w.neg(x), x);
const magnitude = (w: Builder, x: Term): Term => negatedIf(w, w.isNegative(x), x);
const signsDiffer = (w: Builder, x: Term, y: Term): Term => w.terms.not(w.terms.eq(w.isNegative(x), w.isNegative(y)));

function signedRemainder(w: Builder, x: Term, y: Term): Term {
  return negatedIf(w, w.isNegative(x), w.binary('bvurem', magnitude(w, x), magnitude(w, y)));
}

function rotateRight(w: Builder, x: Term, distance: number): Term {
  const cut = distance % widthOf(x);
  return cut === 0 ? x : w.concat(w.slice(x, 0, cut), w.slice(x, cut));
}

/** Whether x · y > limit. It is slower than a product of twice the width, but there may be no such sort. */
function productExceeds(w: Builder, x: Term, y: Term, limit: Term): Term {
  return w.ult(w.binary('bvudiv', limit, y), x);
}

/** The symbols that are defined by others. Simplification and circuits need to know only the rest. */
const DEFINITIONS: Partial<Record<Name, Definition>> = {
  bvnand: (w, x, y) => w.not(w.binary('bvand', x, y)),
  bvnor: (w, x, y) => w.not(w.binary('bvor', x, y)),
  bvxnor: (w, x, y) => w.not(w.binary('bvxor', x, y)),
  bvcomp: (w, x, y) => w.flag(w.eq(x, y)),
  bvredor: (w, x) => w.flag(w.neq(x, 0n)),
  bvredand: (w, x) => w.flag(w.eq(x, -1n)),

  bvsub: (w, x, y) => w.sub(x, y),
  bvsdiv: (w, x, y) => negatedIf(w, signsDiffer(w, x, y), w.binary('bvudiv', magnitude(w, x), magnitude(w, y))),
  bvsrem: signedRemainder,
  bvsmod(w, x, y) {
    const rest = signedRemainder(w, x, y);
    return w.terms.ite(w.terms.and([signsDiffer(w, x, y), w.neq(rest, 0n)]), w.add(rest, y), rest);
  },

  zero_extend: (w, x, _, extra) => w.resize(x, widthOf(x) + extra),
  repeat: (w, x, _, count) => w.join(new Array<Term>(count).fill(x)),
  rotate_left: (w, x, _, distance) => rotateRight(w, x, widthOf(x) - (distance % widthOf(x))),
  rotate_right: (w, x, _, distance) => rotateRight(w, x, distance),

  bvule: (w, x, y) => w.ule(x, y),
  bvugt: (w, x, y) => w.ult(y, x),
  bvuge: (w, x, y) => w.ule(y, x),
  bvsle: (w, x, y) => w.terms.not(w.binary('bvslt', y, x)),
  bvsgt: (w, x, y) => w.binary('bvslt', y, x),
  bvsge: (w, x, y) => w.terms.not(w.binary('bvslt', x, y)),

  bvnego: (w, x) => w.eq(x, signBit(x)),
  bvuaddo: (w, x, y) => w.ult(w.not(x), y),
  bvusubo: (w, x, y) => w.ult(x, y),
  bvsaddo: (w, x, y) => w.terms.and([w.terms.not(signsDiffer(w, x, y)), signsDiffer(w, x, w.add(x, y))]),
  bvssubo: (w, x, y) => w.terms.and([signsDiffer(w, x, y), signsDiffer(w, x, w.sub(x, y))]),
  bvsdivo: (w, x, y) => w.terms.and([w.eq(x, signBit(x)), w.eq(y, -1n)]),
  bvumulo(w, x, y) {
    const width = widthOf(x);
    if (2 * width > MAX_WIDTH) return productExceeds(w, x, y, w.like(x, ones(width)));
    return w.neq(w.slice(w.mul(w.resize(x, 2 * width), w.resize(y, 2 * width)), width), 0n);
  },
  bvsmulo(w, x, y) {
    const width = widthOf(x);
    if (2 * width > MAX_WIDTH) {
      const limit = w.terms.ite(signsDiffer(w, x, y), w.like(x, signBit(x)), w.like(x, signBit(x) - 1n));
      return productExceeds(w, magnitude(w, x), magnitude(w, y), limit);
    }
    const top = w.slice(w.mul(w.resizeSigned(x, 2 * width), w.resizeSigned(y, 2 * width)), width - 1);
    return w.terms.and([w.neq(top, 0n), w.neq(top, -1n)]);
  },
};

/** The term in more basic symbols, if its own is a defined one. */
export function definitionOf(term: Term, w: Builder): Term | undefined {
  const name = nameOf(term);
  return name && DEFINITIONS[name]?.(w, term.args[0], term.args[1], term.operator.indices[0]);
}
