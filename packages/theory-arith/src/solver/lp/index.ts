export type { LpStatus } from './dual-simplex.js';
export { type Combination, explain } from './explain.js';
export { LinearProgram, type LpLimits } from './program.js';
export { commonDenominator, nearestInteger } from './rounding.js';
export { type LinearForm, type Row, approximate, combineForms } from './row.js';
