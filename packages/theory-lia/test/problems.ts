import { Rational, printTerm } from '@dpllt/core';
import { Random } from '@dpllt/sat';
import { DIV, INT, LinearSum, MOD, REAL, TO_INT, atMost, below, toReal } from '@dpllt/theory-arith';

/** Random material for problems over a few unknowns. */
export function source(seed, terms) {
  const random = new Random(seed);
  const integer = (least, most) => least + random.below(most - least + 1);
  const pick = (choices) => choices[integer(0, choices.length - 1)];
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  const number = (value, sort = INT) => terms.value(Rational.from(value), sort);
  const sumOf = (leaves, coefficients, constant = 0) => {
    const sum = new LinearSum(Rational.from(constant));
    leaves.forEach((leaf, i) => sum.addTerm(leaf, Rational.from(coefficients[i])));
    return sum.toTerm(leaves.every(({ sort }) => sort === INT) ? INT : REAL, terms);
  };
  const randomSum = (leaves, size) =>
    sumOf(
      leaves,
      leaves.map(() => (integer(0, 4) === 0 ? 0 : integer(-size, size))),
      integer(-size, size),
    );
  const isBetween = (term, least, most) => [
    atMost(number(least, term.sort), term, terms),
    atMost(term, number(most, term.sort), terms),
  ];
  const compare = (term) => {
    const zero = number(0, term.sort);
    return pick([atMost, atMost, below, below, (a, b) => terms.eq(a, b), (a, b) => terms.not(terms.eq(a, b))])(
      term,
      zero,
      terms,
    );
  };
  return { terms, integer, pick, times, number, sumOf, randomSum, isBetween, compare };
}

/** By kind: assertions about unknowns that have no bounds of their own. */
export const UNBOUNDED = {
  'thin cones'({ terms, integer, pick, times, sumOf, number }, ints) {
    const scale = pick([10, 1000, 1_000_000]);
    return times(integer(1, ints.length), () => {
      const axis = ints.map(() => integer(-scale, scale));
      const side = (sign) =>
        sumOf(
          ints,
          axis.map((entry) => sign * entry + integer(-1, 1)),
          integer(-3, scale),
        );
      return [1, -1].map((sign) => atMost(side(sign), number(0), terms));
    }).flat();
  },
  'equalities as two inequalities'({ integer, pick, times, randomSum, isBetween, compare }, ints) {
    const size = pick([5, 30, 10_000]);
    const slabs = times(integer(1, ints.length - 1), () => isBetween(randomSum(ints, size), 0, pick([0, 0, 1, 2])));
    return slabs.flat().concat(times(integer(0, 4), () => compare(randomSum(ints, size))));
  },
  prisms({ terms, integer, times, randomSum, number }, ints) {
    const sections = times(integer(1, ints.length - 1), () => randomSum(ints, 6));
    return times(sections.length + integer(1, 3), () => atMost(randomSum(sections, 12), number(integer(-2, 6)), terms));
  },
  'div and mod by large constants'({ terms, integer, pick, times, randomSum, compare, number }, ints) {
    const leaves = [...ints];
    times(integer(1, 3), () => {
      const divisor = number(pick([7, -256, 1000, 65_537, 1_000_003, 2 ** 32, 10n ** 20n + 39n]));
      leaves.push(
        terms.apply(pick([DIV, MOD, MOD]), [randomSum([pick(leaves), pick(leaves)], pick([3, 1000])), divisor]),
      );
    });
    return times(integer(2, 6), () => compare(randomSum([leaves.at(-1), pick(leaves), pick(leaves)], 9)));
  },
  'floors of reals'({ terms, integer, pick, times, randomSum, compare, isBetween }, ints) {
    const leaves = ints.map((unknown, i) => (i % 2 === 0 ? terms.fresh('r', REAL) : unknown));
    times(integer(1, 3), () =>
      leaves.push(terms.apply(TO_INT, [toReal(randomSum([leaves[0], pick(leaves)], 9), terms)])),
    );
    const some = () => randomSum([pick(leaves), pick(leaves), pick(leaves)], 9);
    return times(integer(2, 6), () => compare(some())).concat(isBetween(some(), 0, 1));
  },
  disjunctions({ terms, integer, times, randomSum, compare, isBetween }, ints) {
    const part = () =>
      integer(0, 1) ? compare(randomSum(ints, 20)) : terms.and(isBetween(randomSum(ints, 20), 0, integer(0, 2)));
    return times(integer(3, 9), () => terms.or(times(integer(1, 2), part)));
  },
};

export function unboundedProblem(kind, seed, terms) {
  const material = source(seed, terms);
  return UNBOUNDED[kind](
    material,
    material.times(material.integer(2, 6), () => terms.fresh('x', INT)),
  );
}

export function scriptOf(formulas, unknowns) {
  const declarations = unknowns.map((unknown) => `(declare-const ${unknown} ${unknown.sort})`);
  return declarations.concat(formulas.map((formula) => `(assert ${printTerm(formula)})`)).join('\n');
}
