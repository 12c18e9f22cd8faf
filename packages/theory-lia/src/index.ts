export { integerPlugin } from './plugin.js';
export { IntegerTheory } from './theory/integer-theory.js';
export { eliminateInteger } from './cooper/cooper.js';
export { projectIntegers } from './cooper/projection.js';
export * from './constraint-list.js';
export { type Directions, splitDirections } from './theory/directions.js';
