import type { Term, TermStore } from '@dpllt/core';

/** Up to this many formulas, "at most one" is a clause for each pair, which needs no auxiliary variable. */
const PAIRWISE_LIMIT = 9;

/**
 * The formula that at most `count` of the formulas hold. It is a circuit without constants of its own, so it may be
 * negated or nested, and unit propagation on it finds all that the count implies.
 */
export function encodeAtMost(formulas: readonly Term[], count: number, terms: TermStore): Term {
  const size = formulas.length;
  if (count < 0) return terms.false;
  if (count >= size) return terms.true;
  const negations = (): Term[] => formulas.map((formula) => terms.not(formula));
  if (count === 0) return terms.and(negations());
  if (count === size - 1) return terms.or(negations());
  if (count === 1 && size <= PAIRWISE_LIMIT) {
    return terms.and(negations().flatMap((first, i, all) => all.slice(i + 1).map((other) => terms.or([first, other]))));
  }
  if (2 * count < size) return terms.not(largest(formulas, count + 1, terms)[count]);
  return largest(negations(), size - count, terms)[size - count - 1];
}

export function encodeAtLeast(formulas: readonly Term[], count: number, terms: TermStore): Term {
  const negations = formulas.map((formula) => terms.not(formula));
  return encodeAtMost(negations, formulas.length - count, terms);
}

/**
 * The first `limit` outputs of a network that sorts truth values, true ones first: output i says that more than i
 * inputs hold. Cutting every merge short leaves O(n log² limit) gates (Asín, Nieuwenhuis, Oliveras and
 * Rodríguez-Carbonell, "Cardinality Networks").
 */
function largest(inputs: readonly Term[], limit: number, terms: TermStore): readonly Term[] {
  if (inputs.length < 2) return inputs;
  const half = inputs.length >> 1;
  return merge(largest(inputs.slice(0, half), limit, terms), largest(inputs.slice(half), limit, terms), limit, terms);
}

/** Batcher's odd-even merge of two sorted lists, up to `limit` outputs. */
function merge(left: readonly Term[], right: readonly Term[], limit: number, terms: TermStore): readonly Term[] {
  if (left.length === 0 || right.length === 0) return left.concat(right).slice(0, limit);
  const outputs: Term[] = [];
  const compare = (a: Term, b: Term): void => {
    outputs.push(terms.or([a, b]));
    if (outputs.length < limit) outputs.push(terms.and([a, b]));
  };
  if (limit === 1 || left.length + right.length === 2) {
    compare(left[0], right[0]);
    return outputs;
  }
  const alternate = (list: readonly Term[], parity: number): Term[] => list.filter((_, i) => i % 2 === parity);
  const even = merge(alternate(left, 0), alternate(right, 0), (limit >> 1) + 1, terms);
  const odd = merge(alternate(left, 1), alternate(right, 1), limit >> 1, terms);
  outputs.push(even[0]);
  for (let i = 0; outputs.length < Math.min(limit, left.length + right.length); i++) {
    if (i < odd.length && i + 1 < even.length) compare(odd[i], even[i + 1]);
    else outputs.push(odd[i] ?? even[i + 1]);
  }
  return outputs;
}
