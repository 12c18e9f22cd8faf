export { SELECT, STORE, constArray, isConstArray, select, store } from './language/operators.js';
export { arraysSignature } from './language/signature.js';
export { arraysPlugin } from './plugin.js';
export { ARRAY, ArrayValue, isArraySort, sizeOf } from './language/values.js';
