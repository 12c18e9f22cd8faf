export { ackermannPlugin, reduceByAckermann } from './ackermann.js';
export { eufPlugin } from './plugin.js';
