export * from './terms/builders.js';
export * from './terms/linear.js';
export * from './terms/operators.js';
export * from './terms/signature.js';
export { isAtMostZero, isZero } from './simplify/normal-form.js';
export { rewriteArithmetic } from './simplify/rewrite.js';
export { solveArithmetic } from './simplify/solve.js';
