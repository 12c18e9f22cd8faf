import { AND, DISTINCT, EQ, EXISTS, ITE, NOT, OR, type Operator } from '../terms/operator.js';
import { BOOL } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';

/** Orders formulas so that each stands next to its negation. */
function rank(formula: Term): number {
  return formula.operator === NOT ? 2 * formula.args[0].id + 1 : 2 * formula.id;
}

/** The conjunction or disjunction of `operands`, sorted and without values, repeats or complementary pairs. */
export function junction(operator: Operator, operands: Term[], terms: TermStore): Term {
  const decisive = operator === AND ? terms.false : terms.true;
  if (operands.some((operand, i) => i > 0 && rank(operand) < rank(operands[i - 1]))) {
    operands.sort((a, b) => rank(a) - rank(b));
  }
  let size = 0;
  for (const operand of operands) {
    if (operand === decisive) return decisive;
    if (operand.value !== undefined || (size > 0 && operand === operands[size - 1])) continue;
    if (size > 0 && rank(operand) === (rank(operands[size - 1]) ^ 1)) return decisive;
    operands[size++] = operand;
  }
  if (size === 1) return operands[0];
  operands.length = size;
  return terms.apply(operator, operands);
}

/**
 * The operands of a conjunction or disjunction, looking through the nested ones (De Morgan's too) that `mayOpen`
 * allows. Working from the top keeps a long chain linear.
 */
export function operandsOf(root: Term, mayOpen: (term: Term) => boolean, terms: TermStore): readonly Term[] {
  const dual = root.operator === AND ? OR : AND;
  const opens = (term: Term): boolean =>
    (term.operator === root.operator ||
      (term.operator === NOT && term.args[0].operator === dual && mayOpen(term.args[0]))) &&
    mayOpen(term);
  if (!root.args.some(opens)) return root.args;
  const operands: Term[] = [];
  const pending = root.args.toReversed();
  while (pending.length > 0) {
    const term = pending.pop()!;
    if (!opens(term)) operands.push(term);
    else if (term.operator === NOT) for (const arg of term.args[0].args.toReversed()) pending.push(terms.not(arg));
    else for (const arg of term.args.toReversed()) pending.push(arg);
  }
  return operands;
}

export function isConjunction({ operator, args }: Term): boolean {
  return operator === AND || (operator === NOT && args[0].operator === OR);
}

/** The formulas whose conjunction `formulas` is, each once, none a conjunction or `true`. */
export function conjunctsOf(formulas: readonly Term[], terms: TermStore): Term[] {
  const isAlone = formulas.length === 1 && formulas[0] !== terms.true && !isConjunction(formulas[0]);
  if (isAlone) return [formulas[0]];
  const conjuncts: Term[] = [];
  const seen = new Set<Term>([terms.true]);
  const pending = formulas.toReversed();
  while (pending.length > 0) {
    const formula = pending.pop()!;
    if (seen.has(formula)) continue;
    seen.add(formula);
    const { operator, args } = formula;
    if (operator === AND) for (const arg of args.toReversed()) pending.push(arg);
    else if (operator !== NOT || args[0].operator !== OR) conjuncts.push(formula);
    else for (const arg of args[0].args.toReversed()) pending.push(terms.not(arg));
  }
  return conjuncts;
}

/** One step of simplification for the core's other operators; undefined if there is none. */
export function simplifyCoreTerm({ operator, args }: Term, terms: TermStore): Term | undefined {
  if (operator === ITE) return simplifyIte(args[0], args[1], args[2], terms);
  if (operator === EQ) return args[0].sort === BOOL ? simplifyIff(args[0], args[1], terms) : undefined;
  if (operator === EXISTS) return args.at(-1)!.value === undefined ? undefined : args.at(-1);
  if (operator !== DISTINCT) return undefined;
  const hasRepeat = new Set(args).size < args.length || (args[0].sort === BOOL && args.length > 2);
  return hasRepeat ? terms.false : undefined;
}

function simplifyIff(left: Term, right: Term, terms: TermStore): Term | undefined {
  if (left.value !== undefined) return left.value ? right : terms.not(right);
  if (right.value !== undefined) return right.value ? left : terms.not(left);
  if (left.operator === NOT) return terms.not(terms.eq(left.args[0], right));
  if (right.operator === NOT) return terms.not(terms.eq(left, right.args[0]));
  return undefined;
}

function simplifyIte(condition: Term, then: Term, otherwise: Term, terms: TermStore): Term | undefined {
  if (condition === terms.true || then === otherwise) return then;
  if (condition === terms.false) return otherwise;
  if (condition.operator === NOT) return terms.ite(condition.args[0], otherwise, then);
  if (then.operator === ITE && then.args[0] === condition) return terms.ite(condition, then.args[1], otherwise);
  if (otherwise.operator === ITE && otherwise.args[0] === condition)
    return terms.ite(condition, then, otherwise.args[2]);
  if (then === terms.true || then === condition) return terms.or([condition, otherwise]);
  if (otherwise === terms.false || otherwise === condition) return terms.and([condition, then]);
  if (then === terms.false) return terms.and([terms.not(condition), otherwise]);
  if (otherwise === terms.true) return terms.implies(condition, then);
  return undefined;
}
