export { integerPlugin } from './plugin.js';
export { IntegerTheory } from './solver/integer-theory.js';
export { eliminateInteger } from './elimination/cooper.js';
export { projectIntegers } from './elimination/projection.js';
export * from './constraint-list.js';
export { type Directions, splitDirections } from './solver/directions.js';
