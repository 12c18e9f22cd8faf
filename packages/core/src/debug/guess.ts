import { Random } from '@dpllt/sat';
import { Model } from '../model/model.js';
import { AbstractValue, BOOL, type Sort, type ValueSource } from '../terms/sort.js';
import type { Term } from '../terms/term.js';
import { subterms } from '../terms/traverse.js';
import { type Value, valueKey } from '../terms/value.js';
import type { Plugin } from '../theory/plugin.js';
import type { Syntax } from '../theory/syntax.js';
import { expectValues, fewMembersOf } from './values.js';

const GUESSES = 200;
/** So many of the guesses have the value of each term checked against its sort. */
const AUDITED_GUESSES = 4;
const MAX_REMEMBERED = 12;

/**
 * Whether guessing values finds a model. It asks no theory, only the symbols' `evaluate`, so it exposes a conflict or a
 * lemma that a theory invents every time. It gives up on a symbol whose meaning only a theory may know.
 */
export function guessesModel(formulas: readonly Term[], plugins: readonly Plugin[]): boolean {
  for (const model of guessedModels(formulas, plugins, GUESSES)) {
    if (!formulas.every((formula) => model.evaluate(formula) === true)) continue;
    expectValues(subterms(formulas), model, plugins);
    return true;
  }
  return false;
}

/** Random values for the unknowns of the terms; none if those cannot be evaluated. */
export function* guessedModels(terms: readonly Term[], plugins: readonly Plugin[], count: number): Generator<Model> {
  const all = [...subterms(terms)];
  if (all.some((term) => obstacleIn(term, plugins))) return;
  const unknowns = all.filter(({ operator }) => operator.isUninterpreted);
  const guesser = new Guesser();
  for (let guess = 0; guess < count; guess++) {
    const model = new Model();
    for (const { operator, sort } of unknowns) model.set(operator, [], guesser.value(sort));
    if (guess < AUDITED_GUESSES) expectValues(all, model, plugins);
    yield model;
    for (const term of all) if (!canSample(term.sort)) guesser.remember(model.evaluate(term), term.sort);
  }
}

/** What keeps `guessesModel` from testing these formulas, or from testing them well. */
export function blindSpotsIn(formulas: readonly Term[], plugins: readonly Syntax[]): string[] {
  return [...subterms(formulas)].flatMap((term) => {
    const { operator, sort } = term;
    const obstacle = obstacleIn(term, plugins);
    if (obstacle) return [`clauses with ${obstacle}`];
    return operator.isUninterpreted && !canSample(sort) ? [`most values of ${sort}, whose domain has no sample`] : [];
  });
}

function obstacleIn({ operator, args, sort }: Term, plugins: readonly Syntax[]): string | undefined {
  if (operator.spec.isBinder) return `the binder ${operator}`;
  if (!operator.isUninterpreted) return undefined;
  if (operator.spec.isFresh) return 'a fresh constant';
  const isSymbol = args.length > 0 || sort === BOOL || plugins.some(({ operators }) => operators?.includes(operator));
  if (isSymbol) return `${operator}, which has no evaluate`;
  const isOpaque = !sort.domain && plugins.some(({ sorts }) => sorts?.includes(sort.family ?? sort));
  return isOpaque ? `the sort ${sort}, which has no domain` : undefined;
}

function canSample(sort: Sort): boolean {
  return !sort.domain || sort.domain.sample !== undefined || fewMembersOf(sort) !== undefined;
}

/** A sort that cannot make its values starts from its default, and gains those that terms turn out to have. */
class Guesser implements ValueSource {
  private readonly random = new Random(1);
  private readonly seen = new Map<Sort, Map<unknown, Value>>();

  readonly integer = (least: number, most: number): number => least + this.random.below(most - least + 1);

  readonly value = (sort: Sort): Value => {
    if (!sort.domain) return new AbstractValue(sort, this.integer(0, 2));
    if (sort.domain.sample) return sort.domain.sample(this, sort);
    const choices = fewMembersOf(sort) ?? [sort.defaultValue(), ...(this.seen.get(sort)?.values() ?? [])];
    return choices[this.random.below(choices.length)];
  };

  remember(value: Value, sort: Sort): void {
    const values = this.seen.get(sort) ?? new Map<unknown, Value>();
    if (values.size < MAX_REMEMBERED) this.seen.set(sort, values.set(valueKey(value), value));
  }
}
