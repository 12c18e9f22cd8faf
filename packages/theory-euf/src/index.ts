export { ackermannPlugin, reduceByAckermann } from './ackermann.js';
export { chooseEqualityAlone, eufPlugin } from './plugin.js';
