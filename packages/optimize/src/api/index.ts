export { OptimizingSolver } from './solver.js';
export type * from './types.js';
