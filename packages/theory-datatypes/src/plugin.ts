import type { Plugin } from '@dpllt/core';
import { datatypesSignature } from './language/index.js';
import { areApart, rewriteDatatypes } from './simplify.js';
import { DatatypeTheory } from './solver/theory.js';

export const datatypesPlugin: Plugin = {
  ...datatypesSignature,
  isTransparent: true,
  rewrite: rewriteDatatypes,
  areApart,
  create: (host) => new DatatypeTheory(host),
};
