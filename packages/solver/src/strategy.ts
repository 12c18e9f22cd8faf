import { type Plugin, type SearchObserver, Session, type Strategy, type Term } from '@dpllt/core';
import { arithmeticSignature } from '@dpllt/theory-arith';
import { SAT_SETTINGS, classify } from './settings.js';

export interface SolverSettings {
  /** Plugins besides the built-in ones. */
  readonly theories?: readonly Plugin[];
  /** Varies the search. The same seed gives the same run. */
  readonly seed?: number;
  /** False hands the assertions to the search as they are. */
  readonly simplify?: boolean;
  readonly observer?: SearchObserver;
}

/** In the order of their final checks: a theory may read the values of those before it. */
const BUILT_IN: readonly Plugin[] = [arithmeticSignature as Plugin];

/** A session with the built-in theories, which picks their solvers and the search's settings from the problem's shape. */
export function createSession<Label>(settings: SolverSettings = {}): Session<Label> {
  const { theories = [], seed = 0, simplify, observer } = settings;
  const plugins = [...BUILT_IN, ...theories];
  const chooseStrategy = (formulas: readonly Term[], mustBeGeneral: boolean): Strategy => {
    const kind = classify(formulas);
    return { theories: plugins.filter((plugin) => plugin.create), sat: { ...SAT_SETTINGS[kind], seed } };
  };
  return new Session({ plugins, chooseStrategy, simplify, observer, keepPropositions: theories.length > 0 });
}
