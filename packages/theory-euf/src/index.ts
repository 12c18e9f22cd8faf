export { ackermannPlugin, reduceByAckermann } from './simplify/ackermann.js';
export { absentEufPlugin, chooseEqualityAlone, eufPlugin, needsEquality } from './plugin.js';
