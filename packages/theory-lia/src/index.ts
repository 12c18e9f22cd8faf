export { integerPlugin } from './plugin.js';
export { IntegerTheory } from './theory/integer-theory.js';
