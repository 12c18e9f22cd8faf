export type { Driver, SatObserver } from './driver.js';
export { isNegated, type Literal, literalOf, negate, variableOf } from './literal.js';
export { ClauseSimplifier } from './simplify/simplifier.js';
export { type Assumption, type SatOptions, SatSolver } from './solver.js';
export { CnfSolver, type CnfSolverOptions, type SolveOptions, type SolveResult } from './cnf/cnf-solver.js';
export { type Cnf, DimacsError, parseDimacs } from './cnf/dimacs.js';
export { VariableHeap } from './heap.js';
export { IntStack, grown } from './storage.js';
export { Random } from './random.js';
