import { BOOL, Interrupt, NOT, type Term, Unsupported, finish, fold } from '@dpllt/core';
import { LE } from '@dpllt/theory-arith';
import { type Bool, type BoolLike, Declaration, type Expr, type Head, apply, fit, literal } from '../api/expr.js';
import { Translator } from '../api/translator.js';
import { createSession } from '../strategy.js';
import { eliminateFromTerm } from './eliminate.js';

/**
 * A simplified formula without quantifiers that is equivalent to this one. Throws `Unsupported` if a bound variable
 * occurs in anything but linear arithmetic, or if the time runs out.
 */
export function eliminateQuantifiers(formula: BoolLike, { timeoutMs }: { readonly timeoutMs?: number } = {}): Bool {
  if (timeoutMs !== undefined && !(typeof timeoutMs === 'number' && timeoutMs >= 0)) {
    throw new RangeError(`timeoutMs must be a number, 0 or more, not ${timeoutMs}`);
  }
  const { language, terms } = createSession();
  const translator = new Translator(language, terms);
  const term = translator.translate(fit('eliminateQuantifiers', formula, BOOL));
  try {
    return toExpression(finish(eliminateFromTerm(term, terms, createSession, { timeoutMs })), translator) as Bool;
  } catch (error) {
    throw error instanceof Interrupt ? new Unsupported(`the elimination was stopped: ${error.message}`) : error;
  }
}

/** The translator's inverse, for terms without quantifiers. */
function toExpression(root: Term, { names, language }: Translator): Expr {
  const headOf = ({ operator, args, sort }: Term): Head => {
    const { name } = operator;
    const domain = args.map((arg) => arg.sort);
    if (names.symbols.get(name) === operator) return new Declaration(name, domain, sort);
    return language.symbols.has(name) ? name : operator;
  };
  return fold<Term, Expr>(root, (term, args) => {
    if (term.value !== undefined) return literal(term.value, term.sort);
    const isStrict = term.operator === NOT && term.args[0].operator === LE;
    return isStrict ? apply('>', args[0].args, BOOL) : apply(headOf(term), args, term.sort);
  });
}
