export * from './operators.js';
export * from './signature.js';
export * from './values.js';
