import { type Reader, type Reading, SortError, Undetermined, Unsupported } from '@dpllt/core';
import { INT, LinearSum, MAX_DEGREE, REAL, degreeOf, isNumeric } from '@dpllt/theory-arith/language';
import { realRoots, withinLimit } from '../algebra/root.js';
import { Expander } from './expander.js';
import { toPoly } from './to-poly.js';

/** Reads the rest of Z3's `(root-obj p k)`: the kth real root, from below, of a polynomial in x. */
export function* readRootObject(reader: Reader): Reading {
  const { terms } = reader;
  const x = terms.fresh('x', INT);
  const term = yield [['x', x]];
  const index = reader.count();
  if (degreeOf(term) > MAX_DEGREE) throw new Unsupported(`the degree of a root-obj is at most ${MAX_DEGREE}`);
  const polynomial = isNumeric(term.sort) ? new Expander().expand(LinearSum.of(term)) : undefined;
  if (polynomial?.variables().size !== 1 || !polynomial.variables().has(x)) {
    throw new SortError('root-obj takes a polynomial in x, as in (root-obj (+ (^ x 2) (- 2)) 2)');
  }
  try {
    const roots = withinLimit((ring) => realRoots(toPoly(polynomial, new Map([[x, 0]]), ring), ring));
    if (index >= 1 && index <= roots.length) return terms.value(roots[index - 1], REAL);
    throw new SortError(`there is no root number ${index}: this polynomial has ${roots.length} real roots`);
  } catch (error) {
    throw error instanceof Undetermined ? new Unsupported(error.message) : error;
  }
}
