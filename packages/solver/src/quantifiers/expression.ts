import { BOOL, Interrupt, Unsupported, finish } from '@dpllt/core';
import { type Bool, type BoolLike, fit } from '../api/expr.js';
import { checkOptions } from '../api/options.js';
import { reflector } from '../api/reflect.js';
import { Translator } from '../api/translator.js';
import { createSession } from '../strategy.js';
import { eliminateFromTerm } from './eliminate.js';
import { readable } from './readable.js';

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
