export { Attempt, proposer } from './attempt.js';
export { MAX_PARTS, splitProblem } from './split.js';
export { type CubeNode, CubeTree } from './tree.js';
