export type { Driver, SatObserver } from './driver.js';
export { isNegated, type Literal, literalOf, negate, variableOf } from './literal.js';
export type { SatOptions } from './options.js';
export { type Assumption, SatSolver } from './solver.js';
export { CnfSolver, type CnfSolverOptions, type SolveOptions, type SolveResult } from './cnf/cnf-solver.js';
export { type Cnf, DimacsError, parseDimacs } from './cnf/dimacs.js';
export { VariableHeap } from './heap.js';
export { IntStack, grown } from './storage.js';
export { Random } from './random.js';
