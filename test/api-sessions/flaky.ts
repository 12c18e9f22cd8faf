// A plugin and callbacks that throw at a chosen call.
import allDifferent from '../../examples/plugins/all-different.js';

export const BOOM = 'boom';

/** Throws once, when it has been touched `remaining` times. */
export class Fuse {
  remaining = Infinity;
  hasBlown = false;

  arm(touches) {
    this.remaining = touches;
    this.hasBlown = false;
  }

  touch = () => {
    if (this.remaining-- > 0) return undefined;
    this.remaining = Infinity;
    this.hasBlown = true;
    throw new Error(BOOM);
  };
}

/** The example's all-different, with the fuse in every method, and a symbol `same` that has it in its notation. */
export function flakyPlugin(fuse) {
  const touching = (target) =>
    new Proxy(target, {
      get: (_, key) =>
        typeof target[key] === 'function' ? (...args) => (fuse.touch(), target[key](...args)) : target[key],
    });
  return {
    ...allDifferent,
    notation: { same: ([formula]) => (fuse.touch(), formula) },
    create: (host) => (fuse.touch(), touching(allDifferent.create(host))),
    refuse: fuse.touch,
    rewrite: fuse.touch,
    *preprocess() {
      yield;
      fuse.touch();
    },
  };
}
