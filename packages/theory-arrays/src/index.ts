export { SELECT, STORE, constArray, constOperator, isConstArray, select, spellOut, store } from './operators.js';
export { arraysPlugin, arraysSignature } from './plugin.js';
export { ARRAY, type ArrayEntry, ArrayValue, isArraySort, sizeOf } from './values.js';
