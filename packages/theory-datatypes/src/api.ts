export * from './api/expressions.js';
export * from './api/sorts.js';
