export { CnfSolver, DimacsError, parseDimacs } from '@dpllt/sat';
export type { Cnf, CnfSolverOptions, SolveOptions, SolveResult } from '@dpllt/sat';
