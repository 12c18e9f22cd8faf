import type { Term } from '@dpllt/core';
import type { Builder } from '../language/builder.js';
import { nameOf } from '../language/operators.js';
import { constantOf, widthOf } from '../language/sort.js';
import { type Rules, isValue, on } from './rule.js';

const lowOf = (extract: Term): number => extract.operator.indices[1];
const endOf = (extract: Term): number => extract.operator.indices[0] + 1;

/** Whether a slice of the term is simpler than the term. */
function slicesWell(term: Term): boolean {
  return isValue(term) || nameOf(term) === 'concat' || nameOf(term) === 'sign_extend';
}

/** The one term for two neighbours in a concatenation, if there is one. */
function merged(w: Builder, high: Term, low: Term): Term | undefined {
  if (isValue(high) && isValue(low)) return w.concat(high, low);
  if (nameOf(high) !== nameOf(low)) return undefined;
  if (nameOf(high) !== 'extract' || high.args[0] !== low.args[0] || lowOf(high) !== endOf(low)) return undefined;
  return w.slice(low.args[0], lowOf(low), endOf(high));
}

export const SLICE_RULES: Rules = {
  'extract-all': on('extract', (_, x, _y, term) => term.sort === x.sort && x),

  'extract-extract': on(
    'extract',
    (w, x, _, term) => nameOf(x) === 'extract' && w.slice(x.args[0], lowOf(x) + lowOf(term), lowOf(x) + endOf(term)),
  ),

  'extract-concat': on('extract', (w, x, _, term) => {
    let [part, start, end] = [x, lowOf(term), endOf(term)];
    while (nameOf(part) === 'concat') {
      const [high, low] = part.args;
      const seam = widthOf(low);
      if (end <= seam) part = low;
      else if (start >= seam) [part, start, end] = [high, start - seam, end - seam];
      else return w.concat(w.slice(high, 0, end - seam), w.slice(low, start));
    }
    return part !== x && w.slice(part, start, end);
  }),

  'extract-sign-extend': on('extract', (w, x, _, term) => {
    if (nameOf(x) !== 'sign_extend') return undefined;
    const [inner] = x.args;
    return w.resizeSigned(w.slice(inner, Math.min(lowOf(term), widthOf(inner) - 1)), widthOf(term));
  }),

  'extract-not': on(
    'extract',
    (w, x, _, term) => nameOf(x) === 'bvnot' && w.not(w.slice(x.args[0], lowOf(term), endOf(term))),
  ),

  'extract-bitwise': on('extract', (w, x, _, term) => {
    const name = nameOf(x);
    if ((name !== 'bvand' && name !== 'bvor' && name !== 'bvxor') || !x.args.some(slicesWell)) return undefined;
    return w.apply(
      name,
      x.args.map((arg) => w.slice(arg, lowOf(term), endOf(term))),
    );
  }),

  /** Undoes a detour through a wider type: the low bits of a sum or a product depend on low bits only. */
  'extract-arithmetic': on('extract', (w, x, _, term) => {
    const name = nameOf(x);
    if ((name !== 'bvadd' && name !== 'bvmul' && name !== 'bvneg') || lowOf(term) > 0) return undefined;
    const isWidened = (arg: Term): boolean =>
      isValue(arg) || (slicesWell(arg) && widthOf(arg.args.at(-1)!) >= endOf(term));
    return (
      x.args.every(isWidened) &&
      w.apply(
        name,
        x.args.map((arg) => w.slice(arg, 0, endOf(term))),
      )
    );
  }),

  'concat-neighbours': on('concat', (w, x, y) => {
    const [above, high] = nameOf(x) === 'concat' ? [[x.args[0]], x.args[1]] : [[], x];
    const [low, beneath] = nameOf(y) === 'concat' ? [y.args[0], [y.args[1]]] : [y, []];
    const middle = merged(w, high, low);
    return middle && w.join([...above, middle, ...beneath]);
  }),

  'sign-extend-nothing': on('sign_extend', (_, x, _y, term) => term.sort === x.sort && x),

  'sign-extend-twice': on(
    'sign_extend',
    (w, x, _, term) => nameOf(x) === 'sign_extend' && w.resizeSigned(x.args[0], widthOf(term)),
  ),

  'sign-extend-known': on(
    'sign_extend',
    (w, x, _, term) =>
      nameOf(x) === 'concat' &&
      isValue(x.args[0]) &&
      w.concat(w.resizeSigned(x.args[0], widthOf(term) - widthOf(x.args[1])), x.args[1]),
  ),

  'shift-by-constant': on(['bvshl', 'bvlshr', 'bvashr'], (w, x, y, term) => {
    if (!isValue(y)) return undefined;
    const width = widthOf(x);
    const distance = constantOf(y)! < width ? Number(constantOf(y)) : width;
    if (nameOf(term) === 'bvashr') return w.resizeSigned(w.slice(x, Math.min(distance, width - 1)), width);
    if (distance === 0 || distance === width) return distance === 0 ? x : w.like(x, 0n);
    if (nameOf(term) === 'bvlshr') return w.resize(w.slice(x, distance), width);
    return w.concat(w.slice(x, 0, width - distance), w.constant(0n, distance));
  }),

  'shift-zero': on(['bvshl', 'bvlshr', 'bvashr'], (_, x) => constantOf(x) === 0n && x),
};
