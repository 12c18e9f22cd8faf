// Works the textbook exercises on Ackermann's reduction, Cooper's method, difference-bound matrices and octagons.
import {
  type Bool,
  type Int,
  Solver,
  and,
  declareFunction,
  declareSort,
  eliminateQuantifiers,
  exists,
  int,
  not,
} from 'dpllt';
import { Dbm, type LinearConstraint, Octagon } from 'dpllt/arith';
import { ackermann } from 'dpllt/euf';

console.log("Ackermann's reduction");
const U = declareSort('U');
const [f, a] = [declareFunction('f', [U], U), U.constant('a')];
const original = and(f(f(a)).neq(a), f(a).eq(a));
const { formula, meanings } = ackermann(original);
const propositional = new Solver();
propositional.assert(formula);
console.log(`  ${original} becomes a formula in ${meanings.size} Booleans, which is ${propositional.check().status}`);

console.log("Cooper's method");
const [x, y, z] = [int('x'), int('y'), int('z')];
const divides = (divisor: number, number: Int): Bool => number.mod(divisor).eq(0);
for (const body of [
  x.mul(2).add(1).eq(y),
  x.mul(3).eq(y.mul(6).add(3)),
  and(divides(2, x.add(1)), divides(3, x.add(5)), not(divides(5, x.sub(2)))),
  and(x.lt(z.mul(15).add(15)), divides(6, x.sub(y).add(6)), divides(9, x)),
]) {
  console.log(`  ${exists(x, body)}\n    is ${eliminateQuantifiers(exists(x, body))}`);
}

const atMost = (terms: LinearConstraint['terms'], bound: number): LinearConstraint => ({
  terms,
  relation: '<=',
  bound,
});
const difference = (left: string, right: string, bound: number): LinearConstraint =>
  atMost({ [left]: 1, [right]: -1 }, bound);

console.log('Difference-bound matrices');
const cycle = new Dbm('Real', [difference('x', 'y', 1), difference('y', 'z', 3), difference('z', 'x', -7)]);
console.log(`  a negative cycle is satisfiable: ${cycle.isSatisfiable()}`);
const closed = new Dbm('Real', [
  difference('x2', 'x1', 4),
  difference('x1', 'x2', -1),
  difference('x3', 'x1', 3),
  difference('x1', 'x3', -1),
  difference('x2', 'x3', 1),
]);
console.log(`  closed: ${closed}`);

console.log('Octagons');
const halves: LinearConstraint[] = [
  { terms: { x: 1, y: 1 }, relation: '=', bound: 1 },
  { terms: { x: 1, y: -1 }, relation: '=', bound: 0 },
];
for (const kind of ['Real', 'Int'] as const) {
  console.log(`  x + y = 1 and x - y = 0 is satisfiable over ${kind}: ${new Octagon(kind, halves).isSatisfiable()}`);
}
