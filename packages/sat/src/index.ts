export type { Driver, SatObserver } from './driver.js';
export { isNegated, type Literal, literalOf, negate, variableOf } from './literal.js';
export { DEFAULT_SAT_OPTIONS, type RestartPolicy, type SatOptions } from './options.js';
export { SatSolver } from './solver.js';
export type { SatStatistics } from './state.js';
export { CnfSolver, type CnfSolverOptions, type SolveOptions, type SolveResult } from './cnf/cnf-solver.js';
export { type Cnf, DimacsError, parseDimacs } from './cnf/dimacs.js';
export { VariableHeap } from './heap.js';
export { IntStack, grown } from './storage.js';
