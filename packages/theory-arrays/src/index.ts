export { SELECT, STORE, constArray, isConstArray, select, store } from './language/operators.js';
export { arraysPlugin, arraysSignature } from './plugin.js';
export { ARRAY, ArrayValue, isArraySort, sizeOf } from './language/values.js';
