export { ackermannPlugin, reduceByAckermann } from './simplify/ackermann.js';
export { chooseEqualityAlone, eufPlugin } from './plugin.js';
