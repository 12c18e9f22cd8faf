export { SELECT, STORE, constArray, isConstArray, select, store } from './operators.js';
export { arraysPlugin, arraysSignature } from './plugin.js';
export { ARRAY, ArrayValue, isArraySort, sizeOf } from './values.js';
