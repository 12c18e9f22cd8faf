export type { BatchResult } from '@dpllt/parallel/batch';
export { QueueError, startWorker } from '@dpllt/parallel/cluster';
export type { ConnectionOptions, CubeProgress, QueueWorker, WorkerOptions } from '@dpllt/parallel/cluster';
export { Cluster, type ClusterOptions } from '../cluster.js';
export { type SplitOptions, split } from '../split.js';
