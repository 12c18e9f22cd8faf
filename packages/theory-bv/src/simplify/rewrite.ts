import { EQ, ITE, type Term, type TermStore } from '@dpllt/core';
import { ADD, INT, LE, MUL } from '@dpllt/theory-arith';
import { Builder } from '../language/builder.js';
import { definitionOf } from '../language/definitions.js';
import { nameOf } from '../language/operators.js';
import { type Name, SEMANTICS } from '../language/semantics.js';
import { isBitVec } from '../language/sort.js';
import { ARITHMETIC_RULES } from './arithmetic.js';
import { BITWISE_RULES, CHOICE_RULES } from './bitwise.js';
import { COMPARISON_RULES } from './comparisons.js';
import { INTEGER_RULES, isConversionToInt } from './integers.js';
import { type Head, type Rule, type Rules, isChoiceOfValues, isValue, on } from './rule.js';
import { SLICE_RULES } from './slices.js';

const SYMBOLS = Object.keys(SEMANTICS) as Name[];

/**
 * Constants, masks and shifts cost nothing in a circuit anyway. These rules are for what only words show: equal terms,
 * so that they share a circuit; equations that can be solved; indices that are the same or differ.
 */
export const RULES: Rules = {
  definition: on(SYMBOLS, (w, _x, _y, term) => definitionOf(term, w)),

  /** The other rules count on a constant being second. */
  commute: on(
    ['bvand', 'bvor', 'bvxor', 'bvadd', 'bvmul'],
    (w, x, y, term) => !isValue(y) && (isValue(x) || x.id > y.id) && w.terms.rebuild(term, [y, x]),
  ),

  'compute-both-choices': on(SYMBOLS, ({ terms }, _x, _y, term) => {
    const choice = term.args.find((arg) => !isValue(arg));
    if (!choice || !isChoiceOfValues(choice) || !term.args.every((arg) => arg === choice || isValue(arg))) return false;
    const at = (value: Term): Term =>
      terms.rebuild(
        term,
        term.args.map((arg) => (arg === choice ? value : arg)),
      );
    return terms.ite(choice.args[0], at(choice.args[1]), at(choice.args[2]));
  }),

  ...BITWISE_RULES,
  ...CHOICE_RULES,
  ...SLICE_RULES,
  ...ARITHMETIC_RULES,
  ...COMPARISON_RULES,
  ...INTEGER_RULES,
};

const RULES_BY_HEAD = new Map<Head | undefined, Rule[]>();
for (const rule of Object.values(RULES)) {
  for (const head of rule.heads) RULES_BY_HEAD.set(head, [...(RULES_BY_HEAD.get(head) ?? []), rule]);
}

/** A quick look at the first summand, since most comparisons of integers have nothing to do with words. */
function startsWithConversion(term: Term): boolean {
  const summand = term.operator === ADD ? term.args[0] : term;
  return isConversionToInt(summand.operator === MUL ? summand.args[1] : summand);
}

const equatesWords = ({ operator, args }: Term): boolean => operator === EQ && isBitVec(args[0].sort);

export function headOf(term: Term): Head | undefined {
  const { operator, args, sort } = term;
  if (operator === ITE)
    return isBitVec(sort) ? 'ite' : equatesWords(args[1]) && equatesWords(args[2]) ? 'formula ite' : undefined;
  if (operator !== EQ && operator !== LE) return nameOf(term);
  if (args[0].sort === INT) return args.some(startsWithConversion) ? 'Int atom' : undefined;
  return equatesWords(term) ? '=' : undefined;
}

export function rewriteBitVectors(term: Term, terms: TermStore): Term | undefined {
  const rules = RULES_BY_HEAD.get(headOf(term));
  if (!rules) return undefined;
  const w = new Builder(terms);
  for (const rule of rules) {
    const result = rule.apply(w, term.args[0], term.args[1], term);
    if (result && result !== term) return result;
  }
  return undefined;
}
