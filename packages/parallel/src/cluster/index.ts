export { type Batch, runOnQueue } from './batch.js';
export { type CubeProgress, checkerAt } from './conquer.js';
export { Office } from './desk.js';
export { type ConnectionOptions, QueueError } from './redis.js';
export { type QueueWorker, type WorkerOptions, startWorker } from './worker.js';
