export * from './builders.js';
export * from './constraint.js';
export * from './linear.js';
export * from './operators.js';
export * from './signature.js';
