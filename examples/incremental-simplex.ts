// Asserts, checks and backtracks on the simplex alone, and shows a conflict as a Farkas sum.
//
// The example is section 7.5 of Marić, Spasić and Thiemann, "An Incremental Simplex Algorithm with Unsatisfiable Core
// Generation".
import { IncrementalSimplex, type LinearConstraint } from 'dpllt/arith';

const simplex = new IncrementalSimplex<number>([
  [1, { terms: { x1: 1 }, relation: '<', bound: 4 }],
  [2, { terms: { x1: 2, x2: -1 }, relation: '>', bound: 0 }],
  [3, { terms: { x1: 1, x2: -2 }, relation: '=', bound: 0 }],
  [4, { terms: { x2: 2 }, relation: '>', bound: 5 }],
  [5, { terms: { x0: 3 }, relation: '>', bound: 7 }],
  [6, { terms: { x3: 3, x2: '1/3' }, relation: '>', bound: 2 }],
]);

function show({ terms, relation, bound }: LinearConstraint): string {
  const monomials = Object.entries(terms).map(([variable, coefficient]) => `${coefficient} ${variable}`);
  return `${monomials.join(' + ')} ${relation} ${bound}`;
}

function add(indices: number[]): void {
  const conflict = simplex.assertAll(indices) ?? simplex.check();
  if (!conflict) {
    const values = Array.from(simplex.solution(), ([variable, value]) => `${variable} = ${value}`);
    return console.log(`with ${indices.join(', ')}: ${values.join(', ')}`);
  }
  console.log(
    `with ${indices.join(', ')}: the core is ${conflict.core.join(', ')}, as these add up to a contradiction`,
  );
  for (const { coefficient, constraint } of conflict.farkas) console.log(`  ${coefficient} times ${show(constraint)}`);
}

add([1, 2, 3]);
const checkpoint = simplex.checkpoint();
add([4]);
simplex.backtrack(checkpoint);
console.log('back to before 4');
add([5, 6]);
