import type { Plugin } from '@dpllt/core';
import type * as Nonlinear from '@dpllt/theory-nonlinear';
import type * as Quantifiers from '@dpllt/theory-quantifiers';
import type { Library } from './script-theories.js';

/** A pattern for most of a theory's names, its module, and the plugin's name there. */
type LazyTheory = readonly [hint: RegExp, load: () => object, exported: string];

/** The twins of `ON_DEMAND`. A name that the hint misses is still found, unless it is an option or an attribute. */
export const LAZY: readonly LazyTheory[] = [
  [/BitVec|^bv|^#[xb]|_bv$|2bv$/, () => import('@dpllt/theory-bv/plugin'), 'bvPlugin'],
  [/^declare-datatypes?$/, () => import('@dpllt/theory-datatypes/plugin'), 'datatypesPlugin'],
  [/^(String|RegLan|char)$|^(str|re)\.|^"/, () => import('@dpllt/theory-strings/plugin'), 'stringsPlugin'],
  [/^root-obj$/, () => import('@dpllt/theory-nonlinear/plugin'), 'nonlinearPlugin'],
];

/**
 * A library that loads no more theories than are asked for. The reader cannot wait, so it serves only in the command
 * line's own build, where `import()` gives the module at once.
 */
export function lazyLibrary(theories = LAZY): Library {
  return function* (word, isWorthSearching) {
    const likely = theories.filter(([hint]) => hint.test(word));
    for (const [, load, exported] of new Set(isWorthSearching ? [...likely, ...theories] : likely)) {
      yield (load() as Record<string, Plugin>)[exported];
    }
  };
}

/** The command line's build puts this in the place of the original, so that a linear problem does not load that. */
export const nonlinearTheories: typeof Nonlinear.nonlinearTheories = (isAlone) =>
  (import('@dpllt/theory-nonlinear') as unknown as typeof Nonlinear).nonlinearTheories(isAlone);

/** Likewise, for a problem without quantifiers. */
export const quantifierMethods: typeof Quantifiers.quantifierMethods = () => {
  const quantifiers = import('@dpllt/theory-quantifiers') as unknown as typeof Quantifiers;
  quantifiers.linkInstantiation();
  return quantifiers.quantifierMethods();
};
