export * from './builders.js';
export * from './constraint.js';
export * from './irrational.js';
export * from './linear.js';
export * from './operators.js';
export * from './products.js';
export * from './signature.js';
