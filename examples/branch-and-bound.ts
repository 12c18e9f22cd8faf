// Refutes, by branch and bound alone, constraints that have a rational solution but no integer one.
//
// They are formula (2) of the paper that termination.ts cites: a round of its loop in which x falls by less than 1.
import { type LinearConstraint, branchAndBound, smallSolutionBound } from 'dpllt/lia';

const constraints: [string, LinearConstraint][] = [
  ['x > 0', { terms: { x: 1 }, relation: '>', bound: 0 }],
  ["2x' <= x", { terms: { "x'": 2, x: -1 }, relation: '<=', bound: 0 }],
  ["x <= 2x' + 1", { terms: { x: 1, "x'": -2 }, relation: '<=', bound: 1 }],
  ["n' = n + 1", { terms: { "n'": 1, n: -1 }, relation: '=', bound: 1 }],
  ["x < x' + 1", { terms: { x: 1, "x'": -1 }, relation: '<', bound: 1 }],
];

function solve(title: string, integers: string[]): void {
  const result = branchAndBound(constraints, integers);
  if (result.status === 'unsat') console.log(`${title}: no solution to ${result.core.join(' and ')}`);
  if (result.status !== 'sat') return;
  console.log(`${title}: ${Array.from(result.solution, ([variable, value]) => `${variable} = ${value}`).join(', ')}`);
}

solve('rationals', []);
solve('integers', ['x', "x'", 'n', "n'"]);
console.log(`if there were an integer solution, there would be one within ${smallSolutionBound(constraints)} of zero`);
