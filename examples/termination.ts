// Proves that a loop ends, which takes integer reasoning: over the reals the same argument fails.
//
//   while (x > 0) { x = x div 2; n = n + 1; }
//
// The example is from Bottesch, Haslbeck, Reynaud and Thiemann, "Verifying a Solver for Linear Mixed Integer Arithmetic
// in Isabelle/HOL". The loop ends if each round lowers x by at least 1, so we ask for a round that does not.
import { Int, Real, Solver, type SortOf } from 'dpllt';

function findSlowRound(sort: SortOf<Int> | SortOf<Real>): string {
  const [x, nextX, n, nextN] = ['x', "x'", 'n', "n'"].map((name) => sort.constant(name));
  const solver = new Solver();
  solver.assert([x.gt(0), x.between(nextX.mul(2), nextX.mul(2).add(1)), nextN.eq(n.add(1))]);
  solver.assert(x.lt(nextX.add(1)));
  const result = solver.check();
  if (result.status === 'unknown') return result.reason;
  if (result.status === 'unsat') return 'x falls by at least 1 in each round, so the loop ends';
  return `no proof, since x may go from ${result.model.get(x)} to ${result.model.get(nextX)}`;
}

console.log(`over the reals: ${findSlowRound(Real)}`);
console.log(`over the integers: ${findSlowRound(Int)}`);
