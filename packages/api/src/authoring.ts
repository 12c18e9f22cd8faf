// What a plugin needs to bring typed expressions of its own. 'dpllt/plugin' exports all of it.
export { type SortDefinition, defineSort, toPlain } from './definition.js';
export { apply, fit } from './expr.js';
export type { Operation } from './head.js';
export { type Display, type Layout, Tightness, infix, prefix } from './show.js';
