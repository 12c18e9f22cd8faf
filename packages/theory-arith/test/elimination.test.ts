import { Budget, Model, Rational, type Term, TermStore, finish } from '@dpllt/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Condition, conditionToFormula } from '../src/elimination/condition.js';
import { shadowOf } from '../src/elimination/shadow.js';
import { eliminateReal, projectReals } from '../src/elimination/virtual-substitution.js';
import { LinearSum } from '../src/language/linear.js';
import { REAL } from '../src/language/operators.js';

const terms = new TermStore();
const leaves = ['w', 'x', 'y', 'z'].map((name) => terms.fresh(name, REAL));
const [w, x] = leaves;
const range = (radius: number) => Array.from({ length: 2 * radius + 1 }, (_, i) => i - radius);
const small = (radius: number) => fc.integer({ min: -radius, max: radius });
const vectors = fc.tuple(small(2), small(2), small(2), small(2));
const grid = range(3).flatMap((y) => range(3).map((z) => [0, 0, y / 2, z]));

function modelOf(values: number[]) {
  const model = new Model();
  leaves.forEach(({ operator }, i) => model.set(operator, [], Rational.from(values[i])));
  return model;
}

function conditionsWith(...relations: Condition['relation'][]) {
  return fc.tuple(vectors, small(4), fc.constantFrom(...relations)).map(([coefficients, constant, relation]) => {
    const sum = new LinearSum(Rational.of(constant));
    leaves.forEach((leaf, i) => sum.addLeaf(leaf, Rational.of(coefficients[i])));
    return { sum, relation };
  });
}

const formulaOf = (conditions: readonly Condition[]) =>
  terms.and(conditions.map((condition) => conditionToFormula(condition, terms)));
const holds = (formula: Term, values: number[]) => modelOf(values).evaluate(formula);
const eliminate = (variable: Term, formula: Term) => terms.or(eliminateReal(variable, formula, terms, Infinity)!);

test('virtual substitution agrees with trying a point at and between all roots', () => {
  const atoms = conditionsWith('<=', '<', '=').map((condition) => conditionToFormula(condition, terms));
  const formulas = fc
    .tuple(atoms, atoms, atoms, atoms, atoms)
    .map(([a, b, c, d, e]) => terms.and([a, terms.implies(b, c), terms.eq(d, e)]));
  const property = fc.property(formulas, vectors, (formula, [, ...rest]) => {
    expect(holds(eliminate(w, formula), [99, ...rest])).toBe(range(66).some((i) => holds(formula, [i / 4, ...rest])));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a projection holds in its model, and implies the full elimination', () => {
  const property = fc.property(fc.array(conditionsWith('<=', '<', '='), { maxLength: 12 }), vectors, (all, point) => {
    const model = modelOf(point);
    const conditions = all.filter((condition) => model.evaluate(conditionToFormula(condition, terms)));
    const valueOf = (leaf: Term) => model.evaluate(leaf) as Rational;
    const projection = formulaOf(finish(projectReals(new Set([w, x]), conditions, valueOf)));
    const exact = eliminate(w, eliminate(x, formulaOf(conditions)));
    expect(holds(projection, [99, 99, point[2], point[3]])).toBe(true);
    for (const other of grid) if (holds(projection, other)) expect(holds(exact, other)).toBe(true);
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test('the convex hull method agrees with virtual substitution, also on empty, flat and unbounded polyhedra', () => {
  const property = fc.property(fc.array(conditionsWith('<=', '<=', '<=', '='), { maxLength: 7 }), (conditions) => {
    const shadow = formulaOf(finish(shadowOf(new Set([w, x]), conditions, () => new Budget()))!);
    const exact = eliminate(w, eliminate(x, formulaOf(conditions)));
    for (const point of grid) expect(holds(shadow, point)).toBe(holds(exact, point));
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});
