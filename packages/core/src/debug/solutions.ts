import type { Model } from '../model/model.js';
import type { Strategy } from '../session/strategy.js';
import { BOOL } from '../terms/sort.js';
import type { Term } from '../terms/term.js';
import { subterms } from '../terms/traverse.js';
import { type Value, sameValue } from '../terms/value.js';
import { ownsSort } from '../theory/plugin.js';
import type { Theory } from '../theory/theory.js';
import { LawError, Monitor } from './monitor.js';
import { expectValues } from './values.js';

type Participant = Strategy['theories'][number];

const MAX_FORMULAS_SHOWN = 3;
const MAX_VALUES_SHOWN = 8;

const outsideBinders = ({ operator, args }: Term): readonly Term[] => (operator.spec.isBinder ? [] : args);

/**
 * Throws a `LawError` if the model falsifies an asserted literal. Many theories may claim that literal, and equality
 * claims nearly all. So the blame goes by its symbols and sorts, to the latest plugin: users' come after the built-in ones.
 */
export function checkSolutions(
  seats: readonly { readonly plugin: Participant; readonly theory: Theory }[],
  model: Model,
  valueInSearch: (term: Term) => Value,
): void {
  const asserted = seats.flatMap(({ theory }) => (theory instanceof Monitor ? theory.assertedFormulas : []));
  if (asserted.length === 0) return;
  const plugins = seats.map(({ plugin }) => plugin);
  expectValues(subterms(asserted, outsideBinders), model, plugins);
  const bySeat = seats.map(({ theory }) => (theory instanceof Monitor ? theory.violatedBy(model) : []));
  const violated = [...new Set(bySeat.flat())];
  if (violated.length === 0) return;
  const owner = plugins.findLast((plugin) => violated.some((formula) => concerns(plugin, formula)));
  const culprit = owner ?? plugins[bySeat.findLastIndex((formulas) => formulas.length > 0)];
  const shown = violated.filter((formula) => !owner || concerns(owner, formula)).slice(0, MAX_FORMULAS_SHOWN);

  const parts = [...subterms(shown)].filter(({ sort, value }) => sort !== BOOL && value === undefined);
  const values = parts.slice(0, MAX_VALUES_SHOWN).map((term) => {
    const { sort } = term;
    if (!plugins.some((plugin) => ownsSort(plugin, sort))) return `${term} has no value, as no plugin lists ${sort}`;
    const [meant, chosen] = [model.evaluate(term), valueInSearch(term)];
    const clash = sameValue(meant, chosen) ? '' : ` (but the search took it for ${sort.format(chosen)})`;
    return `${term} is ${sort.format(meant)}${clash}`;
  });
  const where = values.length > 0 ? `, where ${values.join(', ')}` : '';
  throw new LawError(culprit.name, 'solutions satisfy', `the model does not satisfy {${shown.join(', ')}}${where}`);
}

function concerns(plugin: Participant, formula: Term): boolean {
  return [...subterms([formula])].some(
    ({ operator, sort }) => plugin.operators?.includes(operator) || ownsSort(plugin, sort),
  );
}
