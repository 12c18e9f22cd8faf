import type { Host, Term } from '@dpllt/core';
import { eliminateFromTerm } from './elimination/eliminate.js';
import { decideQuantified } from './models/decide.js';
import { Instantiation } from './solver/instantiation.js';

/** All that only a problem with a binder needs. The plugin is handed these, so that a host may load them late. */
export interface Methods {
  readonly instantiation: (host: Host, announced: readonly Term[]) => Instantiation;
  readonly decide: typeof decideQuantified;
  readonly eliminate: typeof eliminateFromTerm;
}

export function quantifierMethods(): Methods {
  return {
    instantiation: (host, announced) => new Instantiation(host, announced),
    decide: decideQuantified,
    eliminate: eliminateFromTerm,
  };
}
