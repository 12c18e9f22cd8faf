// Verifies insertion sort, for arrays of every length, from the invariants of its loops.
//
//   for (i = 0; i < n; i++)
//     for (j = i; j > 0 && a[j - 1] > a[j]; j--) swap(a, j - 1, j);
//
// It only swaps, so no element is lost. To show that the result is in order, each path between two invariants must lead
// from one to the other. With an invariant that says too little, the solver shows a state in which a path does not.
import { type ArrayExpr, type Bool, Int, Solver, and, array, forall, int, not } from 'dpllt';

type Numbers = ArrayExpr<Int, Int>;
type Invariant = (a: Numbers, i: Int, j: Int) => Bool;

const [n, i, j, p, q] = ['n', 'i', 'j', 'p', 'q'].map((name) => int(name));
const a = array('a', Int, Int);

/** Each pair of positions p < q < end for which the conditions hold is in order. */
const inOrder = (a: Numbers, end: Int, ...conditions: Bool[]): Bool =>
  forall([p, q], and(p.ge(0), p.lt(q), q.lt(end), conditions).implies(a.select(p).le(a.select(q))));

const outer = (a: Numbers, i: Int): Bool => and(i.between(0, n), inOrder(a, i));

/** Only a[j] is out of place, and only with respect to what is on its left. */
const strong: Invariant = (a, i, j) => and(j.between(0, i), i.lt(n), inOrder(a, i.add(1), q.neq(j)));
/** This one forgets that a[j] is below what is on its right. */
const weak: Invariant = (a, i, j) => and(j.between(0, i), i.lt(n), inOrder(a, i.add(1), q.neq(j), p.neq(j)));

function verify(inner: Invariant): string {
  const left = j.sub(1);
  const mustSwap = and(j.gt(0), a.select(left).gt(a.select(j)));
  const swapped = a.store(left, a.select(j)).store(j, a.select(left));
  const paths: Record<string, [before: Bool, after: Bool]> = {
    'entering the outer loop': [and(n.ge(0), i.eq(0)), outer(a, i)],
    'entering the inner loop': [and(outer(a, i), i.lt(n)), inner(a, i, i)],
    'a swap': [and(inner(a, i, j), mustSwap), inner(swapped, i, left)],
    'leaving the inner loop': [and(inner(a, i, j), not(mustSwap)), outer(a, i.add(1))],
    'leaving the outer loop': [and(outer(a, i), i.ge(n)), inOrder(a, n)],
  };
  for (const [path, [before, after]] of Object.entries(paths)) {
    const solver = new Solver();
    solver.assert([before, not(after)]);
    const result = solver.check({ timeoutMs: 10_000 });
    if (result.status === 'unknown') return `${path} is open: ${result.reason}`;
    if (result.status === 'unsat') continue;
    const { model } = result;
    const elements = Array.from({ length: Number(model.get(n)) }, (_, position) => model.get(a.select(position)));
    return `${path} fails for a = [${elements.join(', ')}], i = ${model.get(i)}, j = ${model.get(j)}`;
  }
  return 'the array ends up sorted';
}

console.log(`with the full invariant: ${verify(strong)}`);
console.log(`with a weaker one: ${verify(weak)}`);
