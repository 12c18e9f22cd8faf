import {
  type Host,
  type Plugin,
  PluginError,
  type SatOptions,
  type SearchObserver,
  Session,
  type Strategy,
  type Term,
  type Theory,
} from '@dpllt/core';
import { INT, REAL, chooseDifferenceLogic } from '@dpllt/theory-arith';
import { arraysPlugin } from '@dpllt/theory-arrays';
import { chooseEqualityAlone, eufPlugin } from '@dpllt/theory-euf';
import { IntegerTheory, integerPlugin } from '@dpllt/theory-lia';
import { guessesModel } from './guess.js';
import { decideQuantified, quantifierPlugin } from '@dpllt/theory-quantifiers/plugin';
import { SAT_SETTINGS, classify } from './settings.js';

export interface SolverSettings {
  /** Plugins besides the built-in ones. One with the name of a built-in takes its place. */
  readonly theories?: readonly Plugin[];
  /** Varies the search. The same seed gives the same run. */
  readonly seed?: number;
  /** False hands the assertions to the search as they are. */
  readonly simplify?: boolean;
  /** Overrides the settings of the SAT core that go with the kind of problem. */
  readonly sat?: Partial<SatOptions>;
  readonly observer?: SearchObserver;
  /** Check every call to a theory against the contract, and throw a `PluginError` at the first fault. */
  readonly debug?: boolean;
}

/** In the order of their final checks: a theory may read the values of those before it. */
const BUILT_IN: readonly Plugin[] = [eufPlugin, integerPlugin, arraysPlugin];

/** Comes after the users' theories too. */
const QUANTIFIERS = { ...quantifierPlugin(createSession), isLast: true };

/** A session with the built-in theories, which picks their solvers and the search's settings from the problem's shape. */
export function createSession<Label>(settings: SolverSettings = {}): Session<Label> {
  const { theories = [], seed = 0, simplify, observer } = settings;
  const plugins = [...new Map([...BUILT_IN, ...theories].map((plugin) => [plugin.name, plugin])).values()];
  plugins.push(QUANTIFIERS);
  const isSatisfiable = (formulas: readonly Term[], theory: string): boolean =>
    theories.some(({ name }) => name === theory) && solveAfresh(formulas, theories) === true;
  const debug = settings.debug ? { isSatisfiable } : undefined;
  const chooseStrategy = (formulas: readonly Term[], mustBeGeneral: boolean, inUse: readonly Plugin[]): Strategy => {
    const general = classify(formulas);
    const mayDropArithmetic =
      (general === 'combined' || general === 'arrays') && inUse.length === BUILT_IN.length + 1 && theories.length === 0;
    const equality = mayDropArithmetic && !mustBeGeneral && chooseEqualityAlone(formulas, [INT, REAL]);
    if (equality) {
      const sat = { ...SAT_SETTINGS[general === 'arrays' ? general : 'equality'], ...settings.sat, seed };
      return { theories: [equality, arraysPlugin, QUANTIFIERS], sat, debug };
    }
    const difference = mustBeGeneral ? undefined : chooseDifferenceLogic(formulas);
    const kind = difference && (general === 'integer' || general === 'real') ? 'difference' : general;
    const create =
      difference ?? ((host: Host): Theory => new IntegerTheory(host, { propagatesBounds: kind !== 'real' }));
    const solvers = inUse.map((plugin) => (plugin === integerPlugin ? { ...plugin, create } : plugin));
    return { theories: solvers, sat: { ...SAT_SETTINGS[kind], ...settings.sat, seed }, debug };
  };
  return new Session({
    plugins,
    chooseStrategy,
    simplify,
    observer,
    keepPropositions: theories.length > 0,
    decideQuantified: (formula, model, budget) => decideQuantified(formula, model, createSession, budget),
  });
}

/** A second opinion for debugging: whether guessing, or a new solver without rewriting, soon satisfies the formulas. */
export function solveAfresh(formulas: readonly Term[], theories: readonly Plugin[]): boolean | undefined {
  if (guessesModel(formulas, theories)) return true;
  try {
    const { status } = createSession({ theories, simplify: false }).check(formulas, { maxSteps: 20_000 });
    return status === 'unknown' ? undefined : status === 'sat';
  } catch (error) {
    if (error instanceof PluginError) return undefined;
    throw error;
  }
}
