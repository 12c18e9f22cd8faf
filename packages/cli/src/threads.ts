// Loaded only with --threads.
export { checkerOn } from '@dpllt/parallel/check';
export { solveInParallel } from '@dpllt/parallel/cnf';
export { optimiserFor } from '@dpllt/parallel/optimize';
