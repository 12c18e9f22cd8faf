import {
  type Host,
  Outgrown,
  type Plugin,
  PluginError,
  type SatOptions,
  type SearchObserver,
  Session,
  type Strategy,
  type Term,
  type Theory,
  expectResult,
  guessesModel,
  ownsSort,
} from '@dpllt/core';
import { INT, REAL, chooseDifferenceLogic, isNonlinear } from '@dpllt/theory-arith';
import { arraysPlugin } from '@dpllt/theory-arrays';
import { absentEufPlugin, chooseEqualityAlone, eufPlugin } from '@dpllt/theory-euf';
import { IntegerTheory, chooseDomains, integerPlugin } from '@dpllt/theory-lia';
import { nonlinearTheories } from '@dpllt/theory-nonlinear/theories';
import { quantifierMethods } from '@dpllt/theory-quantifiers/methods';
import { quantifierPlugin } from '@dpllt/theory-quantifiers/plugin';
import { type ProblemKind, SAT_SETTINGS, takeCensus } from './settings.js';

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
const QUANTIFIERS = quantifierPlugin(createSession, quantifierMethods);

/** A session with the built-in theories, which picks their solvers and the search's settings from the problem's shape. */
export function createSession<Label>(settings: SolverSettings = {}): Session<Label> {
  const { theories = [], seed = 0, simplify, observer } = settings;
  const plugins = [...new Map([...BUILT_IN, ...theories].map((plugin) => [plugin.name, plugin])).values()];
  plugins.push(QUANTIFIERS);
  const session: Session<Label> = new Session({
    plugins,
    chooseStrategy(formulas, outgrown, inUse) {
      const strategy = chooseStrategy(formulas, outgrown, inUse, simplify !== false);
      const guests = inUse.filter((plugin) => plugin !== QUANTIFIERS && !BUILT_IN.includes(plugin));
      const isSatisfiable = (literals: readonly Term[], theory: string): boolean =>
        guests.some(({ name }) => name === theory) && solveAfresh(literals, guests) === true;
      const debug = settings.debug ? { isSatisfiable } : undefined;
      return { ...strategy, sat: { ...strategy.sat, ...settings.sat, seed }, debug };
    },
    simplify,
    observer,
    decideQuantified: (formula, model, budget) =>
      quantifierMethods().decide(formula, model, () => session.spawn(), budget),
  });
  if (settings.debug) session.terms.onEvaluated = (...application) => expectResult(...application, session.plugins);
  return session;
}

/** The most special solvers that can decide the formulas, among those that have not been outgrown. */
function chooseStrategy(
  formulas: readonly Term[],
  outgrown: ReadonlySet<string>,
  plugins: readonly Plugin[],
  /** A certificate has no rules for what propagation and the relaxation conclude. */
  mayPropagate: boolean,
): Strategy {
  const { kind: general, sorts, hasEquality, hasNonlinear } = takeCensus(formulas);
  const owners = plugins.filter((plugin) => sorts.some((sort) => ownsSort(plugin, sort)));
  const strategyOf = (
    special: string | undefined,
    kind: ProblemKind,
    euf: Plugin,
    arithmetic: Plugin['create'] | Strategy['theories'] = [],
  ): Strategy => ({
    special,
    sat: Object.assign({}, SAT_SETTINGS[kind], ...owners.map(({ sat }) => sat)),
    theories: plugins.flatMap((plugin) => {
      if (plugin === integerPlugin)
        return typeof arithmetic === 'function' ? { ...plugin, create: arithmetic } : arithmetic;
      return plugin === eufPlugin ? euf : plugin;
    }),
  });

  const isBasic = plugins.every((plugin) => plugin === QUANTIFIERS || BUILT_IN.includes(plugin));
  const equality =
    isBasic &&
    !hasNonlinear &&
    (general === 'combined' || general === 'arrays') &&
    !outgrown.has('equality') &&
    chooseEqualityAlone(formulas, [INT, REAL]);
  if (equality) return strategyOf('equality', general === 'arrays' ? general : 'equality', equality);

  const areTransparent = plugins.every(({ isTransparent }) => isTransparent);
  const mayDropEquality = !hasEquality && outgrown.size === 0 && areTransparent;
  const euf = mayDropEquality ? absentEufPlugin : eufPlugin;
  if (hasNonlinear || outgrown.has('linear'))
    return strategyOf(mayDropEquality ? 'no equality' : undefined, general, euf, nonlinearTheories(areTransparent));
  const domains = mayPropagate && isBasic && !outgrown.has('domains') && chooseDomains(formulas);
  if (domains) return strategyOf('domains', 'domains', euf, domains);
  const difference = !outgrown.has('difference') && chooseDifferenceLogic(formulas);
  if (difference)
    return strategyOf(
      'difference',
      general === 'integer' || general === 'real' ? 'difference' : general,
      euf,
      difference,
    );
  const simplex = (host: Host): Theory => new LinearTheory(host, { propagatesBounds: general !== 'real' });
  return strategyOf(mayDropEquality ? 'no equality' : 'linear', general, euf, simplex);
}

/** The simplex, until a non-linear term arrives. */
class LinearTheory extends IntegerTheory {
  override register(term: Term): void {
    if (isNonlinear(term)) throw new Outgrown(`${term} is not linear`);
    super.register(term);
  }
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
