// An entry of its own, so that a bundle without these classes does not carry the library that they use.
export type { Bound } from './matrix.js';
export { Dbm, type NumberKind, Octagon } from './regions.js';
