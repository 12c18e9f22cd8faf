import type { Host, Term } from '@dpllt/core';
import { decideLinear } from './elimination/decide.js';
import { eliminateFromTerm } from './elimination/eliminate.js';
import { LinearRefiner, type Refiner } from './solver/refiner.js';

/** All that only a problem with a binder needs. The plugin is handed these, so that a host may load them late. */
export interface Methods {
  readonly refiner: (host: Host, announced: readonly Term[]) => Refiner;
  readonly decide: typeof decideLinear;
  readonly eliminate: typeof eliminateFromTerm;
}

let methods: Methods = {
  refiner: (host, announced) => new LinearRefiner(host, announced),
  decide: decideLinear,
  eliminate: eliminateFromTerm,
};

/** Those for linear arithmetic, unless the program has `general.ts`. Only a bundle can lack that. */
export function quantifierMethods(): Methods {
  return methods;
}

export function replaceMethods(better: Partial<Methods>): void {
  methods = { ...methods, ...better };
}
