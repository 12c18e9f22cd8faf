// Compiled, never run: every line states a type, or an error that the compiler must find.
import {
  Bool,
  Int,
  Rational,
  Real,
  Solver,
  and,
  array,
  bool,
  declareFunction,
  declareSort,
  distinct,
  forall,
  int,
  ite,
  real,
  sum,
} from 'dpllt';
import {
  type Expr,
  type Objective,
  type Sat,
  type SoftOptions,
  type Statistics,
  type Unknown,
  type Unsat,
} from 'dpllt';
import { fresh, simplify } from 'dpllt';
import type { Task } from 'dpllt/plugin';

const [x, r, p] = [int('x'), real('r'), bool('p')];
const [Node, Colour] = [declareSort('Node'), declareSort('Colour')];
const [a, red] = [Node.constant('a'), Colour.constant('red')];
const f = declareFunction('f', [Int, Node], Real);

export const integers: Int[] = [x.add(1, x), x.mul(2n).neg(), sum(x, 1), sum([x, x]), ite(p, 1, x), r.floor()];
export const reals: Real[] = [x.add(r), r.mul('1/3'), x.mul(Rational.ONE), sum([x, r]), ite(p, x, r), f(1, a)];
export const formulas: Bool[] = [x.eq(r), p.eq(true), a.neq(a), and([p], p), distinct([a, a]), forall([x, a], p)];
export const mixed: Bool = [x, r][0].add(1).le(0.5);
export const predicate: Bool = declareFunction('q', [Bool], Bool)(true);

// A library that emits declarations must be able to name what the compiler infers.
const edges = array('edges', Int, Node);
export const inferred = { x, r, p, a, f, Node, edges, edge: edges.select(1).eq(a), best: new Solver().maximize(x) };

const result = new Solver().check();
if (result.status === 'sat') {
  const { model } = result;
  const values: [bigint, Rational, boolean, string] = [model.get(x), model.get(r), model.get(p), model.get(a)];
  const [[[argument, member], value]] = model.get(f).entries;
  const row: [bigint, string, Rational] = [argument, member, value];
  console.log(values, row);
}

const deduced = new Solver().consequences([x]);
export const forced: bigint[] = deduced.status === 'sat' ? deduced.forced.map(({ value }) => value) : [];
export const others: [Int, Real, Expr[]] = [fresh(Int), simplify(r), x.args];
export type Named = [Sat, Unsat, Unknown, Statistics, SoftOptions, Task<void>];
export const numberOf = (goal: Objective): Int | Real | undefined => ('minimize' in goal ? goal.minimize : undefined);

// @ts-expect-error A formula is not a number.
x.add(p);
// @ts-expect-error A number is not a formula.
and(p, x);
// @ts-expect-error Only formulas are asserted.
new Solver().assert(x);
// @ts-expect-error The sum is a Real.
export const wrong: Int = x.add(r);
// @ts-expect-error The sorts differ.
p.eq(x);
// @ts-expect-error The sorts differ.
a.eq(red);
// @ts-expect-error The sorts differ.
distinct(a, red);
// @ts-expect-error The branches differ.
ite(p, x, p);
// @ts-expect-error A Real does not fit an Int.
f(r, a);
// @ts-expect-error An argument is missing.
f(x);
// @ts-expect-error Only integers have remainders.
r.mod(2);
// @ts-expect-error The status has not been looked at.
console.log(result.model);
