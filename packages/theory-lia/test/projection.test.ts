import { Model, Rational, type Term, TermStore, finish } from '@dpllt/core';
import { type Condition, INT, LinearSum, conditionToFormula } from '@dpllt/theory-arith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { eliminateInteger } from '../src/elimination/cooper.js';
import { projectIntegers } from '../src/elimination/projection.js';

const terms = new TermStore();
const leaves = ['x', 'y', 'z'].map((name) => terms.fresh(name, INT));
const [x, y] = leaves;
const range = (radius: number) => Array.from({ length: 2 * radius + 1 }, (_, i) => i - radius);
const small = (radius: number) => fc.integer({ min: -radius, max: radius });
const triples = (radius: number) => fc.tuple(small(radius), small(radius), small(radius));

function modelOf(values: number[]) {
  const model = new Model();
  leaves.forEach(({ operator }, i) => model.set(operator, [], Rational.of(values[i])));
  return model;
}

function sumOf(coefficients: number[], constant: number) {
  const sum = new LinearSum(Rational.of(constant));
  leaves.forEach((leaf, i) => sum.addLeaf(leaf, Rational.of(coefficients[i])));
  return sum;
}

const formulaOf = (conditions: Condition[]) => terms.and(conditions.map((each) => conditionToFormula(each, terms)));
const holds = (formula: Term, values: number[]) => modelOf(values).evaluate(formula);

test("Cooper's disjuncts agree with a search over all values that can matter", () => {
  const atoms = fc
    .tuple(triples(3), small(5), fc.constantFrom('<=', '<', '=', 'whole'), fc.integer({ min: 2, max: 4 }), fc.boolean())
    .map(([coefficients, constant, relation, modulus, isNegated]) => {
      const sum = sumOf(coefficients, constant).times(Rational.of(1, relation === 'whole' ? modulus : 1));
      const atom = conditionToFormula({ sum, relation }, terms);
      return isNegated ? terms.not(atom) : atom;
    });
  const formulas = fc
    .tuple(atoms, atoms, atoms, atoms, atoms)
    .map(([a, b, c, d, e]) => terms.and([a, terms.or([b, c]), terms.eq(d, e)]));
  const property = fc.property(formulas, small(3), small(3), (formula, second, third) => {
    const eliminated = terms.or(eliminateInteger(x, formula, terms, Infinity)!);
    // Every root is within 23 of zero, and the period divides 12.
    expect(holds(eliminated, [99, second, third])).toBe(range(36).some((i) => holds(formula, [i, second, third])));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test('a projection holds in its model, and only where the conjunction has a solution', () => {
  const rows = fc.array(fc.tuple(triples(7), fc.nat(6)), { minLength: 1, maxLength: 4 });
  const property = fc.property(triples(3), rows, (point, drawn) => {
    const model = modelOf(point);
    const valueOf = (leaf: Term) => model.evaluate(leaf) as Rational;
    const conditions = drawn.map(([coefficients, slack]): Condition => {
      const sum = sumOf(coefficients, -sumOf(coefficients, slack).evaluate(valueOf).toNumber() || 0);
      return { sum, relation: slack === 0 ? '=' : '<' };
    });
    for (const sign of [-1, 1]) {
      conditions.push({ sum: sumOf([sign, 0, 0], -5), relation: '<=' });
      conditions.push({ sum: sumOf([0, sign, 0], -5), relation: '<=' });
    }
    const conjunction = formulaOf(conditions);
    const projection = formulaOf(finish(projectIntegers(new Set([x, y]), conditions, valueOf, terms)));
    expect(holds(projection, [99, 99, point[2]])).toBe(true);
    for (const z of range(8).filter((value) => holds(projection, [99, 99, value]))) {
      expect(range(5).some((i) => range(5).some((j) => holds(conjunction, [i, j, z])))).toBe(true);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});
