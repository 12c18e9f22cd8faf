export * from './terms/builders.js';
export * from './terms/linear.js';
export * from './terms/operators.js';
export * from './terms/signature.js';
