import { BOOL, Interrupt, Unsupported, finish } from '@dpllt/core';
import { type Bool, type BoolLike, fit } from '@dpllt/api/expr';
import { checkOptions } from '@dpllt/api/options';
import { reflector } from '@dpllt/api/reflect';
import { Translator } from '@dpllt/api/translator';
import { createSession } from '@dpllt/solver/strategy';
import { eliminateFromTerm } from './elimination/eliminate.js';
import { readable } from './language/readable.js';

/**
 * A simplified formula without quantifiers that is equivalent to this one. Throws `Unsupported` if a bound variable
 * occurs in anything but linear arithmetic, or if the time runs out.
 */
export function eliminateQuantifiers(formula: BoolLike, options: { readonly timeoutMs?: number } = {}): Bool {
  checkOptions('eliminateQuantifiers', options);
  const { language, terms } = createSession();
  const translator = new Translator(language, terms);
  const term = translator.translate(fit('eliminateQuantifiers', formula, BOOL));
  try {
    const reflect = reflector(new Set(translator.names.symbols.values()), language);
    const result = finish(eliminateFromTerm(term, terms, createSession, options));
    return reflect(readable(result, terms)) as Bool;
  } catch (error) {
    throw error instanceof Interrupt ? new Unsupported(`the elimination was stopped: ${error.message}`) : error;
  }
}
