import {
  EXISTS,
  Model,
  type Plugin,
  Random,
  Rational,
  type Sort,
  type Term,
  type Value,
  BOOL,
  subterms,
} from '@dpllt/core';
import { isNumeric } from '@dpllt/theory-arith';

const GUESSES = 200;
const SMALL_NUMBERS: readonly Value[] = [-2, -1, 0, 1, 2, 3].map((number) => Rational.from(number));

/**
 * Whether guessing values finds a model. It asks no theory, only the symbols' `evaluate`, so it exposes a conflict that
 * a theory invents every time. It gives up on a symbol whose meaning only a theory may know.
 */
export function guessesModel(formulas: readonly Term[], plugins: readonly Plugin[]): boolean {
  const open = [...subterms(formulas)].filter(({ operator }) => operator.isUninterpreted || operator === EXISTS);
  const isFree = ({ operator, args, sort }: Term): boolean =>
    args.length === 0 &&
    sort !== BOOL &&
    !operator.spec.isFresh &&
    !plugins.some(({ operators }) => operators?.includes(operator));
  if (!open.every((term) => isFree(term) && choicesFor(term.sort).length > 0)) return false;
  const random = new Random(1);
  for (let guess = 0; guess < GUESSES; guess++) {
    const model = new Model();
    for (const { operator, sort } of open) {
      const choices = choicesFor(sort);
      model.set(operator, [], choices[random.below(choices.length)]);
    }
    if (formulas.every((formula) => model.evaluate(formula) === true)) return true;
  }
  return false;
}

function choicesFor(sort: Sort): readonly Value[] {
  return isNumeric(sort) ? SMALL_NUMBERS : (sort.domain?.members ?? []);
}
