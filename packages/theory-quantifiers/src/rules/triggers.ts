import { BOOL, EQ, ITE, NOT, type Term, isConnective } from '@dpllt/core';
import { LinearSum, isNumeric } from '@dpllt/theory-arith';
import { type Rule, nonPatternsOf, patternsOf } from './rule.js';
import { type Shapes, type Variables, isLookup } from './shapes.js';

/** Terms that together bind all variables of a rule. It is instantiated wherever they all match. */
export type Trigger = readonly Term[];

export interface Triggers {
  /** The user's patterns, or else the inferred triggers that are least likely to loop. */
  readonly preferred: readonly Trigger[];
  /** The others, for when those have run dry. */
  readonly spare: readonly Trigger[];
  /** Whether the preferred ones unfold a definition that is not recursive. */
  readonly isMacro: boolean;
}

/** Larger terms hardly ever match, and choosing among more takes quadratic time. */

const MAX_SIZE = 48;
const MAX_CANDIDATES = 100;
const MAX_MULTI_TRIGGERS = 3;

/** The choice follows Detlefs, Nelson and Saxe, "Simplify": the smallest terms with all variables, that do not loop. */
export function triggersOf(rule: Rule, shapes: Shapes, body: ReadonlySet<Term>): Triggers {
  const sizes = new Map<Term, number>();
  for (const term of shapes.all) {
    sizes.set(term, shapes.isGround(term) ? 1 : term.args.reduce((size, arg) => size + sizes.get(arg)!, 1));
  }
  const isUsable = (term: Term): boolean => shapes.isCandidate(term) && sizes.get(term)! <= MAX_SIZE;
  const banned = nonPatternsOf(rule);
  const binding = (solves: boolean): Term[] =>
    [...body]
      .filter((term) => isUsable(term) && shapes.boundBy(term, solves) === shapes.variablesIn(term))
      .filter((term) => !banned.includes(term))
      .sort((a, b) => sizes.get(a)! - sizes.get(b)!)
      .slice(0, MAX_CANDIDATES);
  const [plain, solved] = [binding(false), binding(true)];
  const lookups = plain.filter(isLookup);
  const calm = lookups.filter((term) => !lookups.some((other) => outgrows(other, term, shapes)));
  const given = patternsOf(rule)
    .map((pattern) => pattern.filter(isUsable))
    .filter((pattern) => pattern.reduce((all, term) => all | shapes.boundBy(term, true), 0n) === shapes.everyVariable);
  const sides = definedSides(rule, shapes).filter((side) => calm.includes(side));
  const choices = [calm, lookups, solved.filter(isLookup), solved].flatMap((candidates) => {
    const smallest = candidates.filter((term) => !candidates.some((other) => isCore(other, term, shapes)));
    const isWhole = (term: Term): boolean => shapes.variablesIn(term) === shapes.everyVariable;
    const parts = smallest.filter((term) => !isWhole(term));
    return [smallest.filter(isWhole).map((term) => [term]), coversOf(parts, shapes)];
  });
  const [preferred = [], ...others] = [given, sides.map((side) => [side]), ...choices].filter(
    (triggers) => triggers.length > 0,
  );
  const spare: Trigger[] = [];
  for (const trigger of others.flat()) {
    const isAlike = (known: Trigger): boolean => known.every((term) => trigger.includes(term));
    if (!preferred.some(isAlike) && !spare.some(isAlike)) spare.push(trigger);
  }
  const [head] = preferred.at(0) ?? [];
  const isMacro = sides.includes(head) && ![...body].some((term) => term !== head && term.operator === head.operator);
  return { preferred, spare, isMacro };
}

/**
 * If the rule says what f(x) is, perhaps case by case: that call, and the other sides of its equations. A smaller term
 * of the right side would make a call out of nothing, and verifiers send hundreds of definitions that a goal never uses.
 */
function definedSides({ conjuncts }: Rule, shapes: Shapes): Term[] {
  const sides = new Set<Term>();
  const [denied, affirmed] = [new Set(conjuncts), new Set<Term>()];
  const pending = conjuncts.map((conjunct): [Term, boolean] => [conjunct, false]);
  for (const [formula, holds] of pending) {
    const { operator, args } = formula;
    if (operator === EQ && (holds || args[0].sort === BOOL)) {
      const parts = isNumeric(args[0].sort) ? LinearSum.difference(args[0], args[1]).coefficients.keys() : args;
      for (const part of parts) sides.add(part.operator === NOT ? part.args[0] : part);
    } else if (isConnective(formula)) {
      const polarity = holds !== (operator === NOT);
      const seen = polarity ? affirmed : denied;
      for (const arg of operator === ITE ? args.slice(1) : args) {
        if (!seen.has(arg)) pending.push([arg, polarity]);
        seen.add(arg);
      }
    } else if (denied.has(formula) && affirmed.has(formula)) sides.add(formula);
  }
  const whole = [...sides].filter((side) => shapes.variablesIn(side) === shapes.everyVariable);
  const calls = whole.filter((side) => isLookup(side) && side.args.every((arg) => arg.args.length === 0));
  return calls.length > 0 ? [...new Set([...calls, ...whole])] : [];
}

/** Whether `part` lies within `whole`, and has the same variables. */
function isCore(part: Term, whole: Term, shapes: Shapes): boolean {
  const variables = shapes.variablesIn(part);
  if (variables !== shapes.variablesIn(whole)) return false;
  return whole.args.some((arg) => arg === part || isCore(part, arg, shapes));
}

/** Whether `term` is `pattern` with a larger term for a variable: then each instance makes a new match, for ever. */
function outgrows(term: Term, pattern: Term, shapes: Shapes): boolean {
  if (term === pattern || term.operator !== pattern.operator) return false;
  const binding = new Map<Term, Term>();
  const fits = (part: Term, target: Term): boolean => {
    if (shapes.variablesIn(part) === 0n) return part === target;
    if (part.args.length > 0)
      return (
        part.operator === target.operator && part.args.every((arg, i) => target.args[i] && fits(arg, target.args[i]))
      );
    if (!binding.has(part)) binding.set(part, target);
    return binding.get(part) === target;
  };
  return fits(pattern, term) && [...binding.values()].some((value) => value.args.length > 0 && !shapes.isGround(value));
}

/** Greedy choices of terms that have all variables between them, each joined to those before it if it can be. */
function coversOf(candidates: readonly Term[], shapes: Shapes): Trigger[] {
  const covers: Term[][] = [];
  const count = (variables: Variables): number => variables.toString(2).replaceAll('0', '').length;
  const widestFirst = candidates.toSorted((a, b) => count(shapes.variablesIn(b)) - count(shapes.variablesIn(a)));
  for (const first of widestFirst) {
    if (covers.length === MAX_MULTI_TRIGGERS) break;
    if (covers.some((cover) => cover.includes(first))) continue;
    const cover = [first];
    for (let bound = shapes.variablesIn(first); bound !== shapes.everyVariable;) {
      const merit = (term: Term): number => {
        const fresh = count(shapes.variablesIn(term) & ~bound);
        return fresh === 0 ? 0 : 2 * fresh + Number((shapes.variablesIn(term) & bound) !== 0n);
      };
      const best = candidates.reduce((a, b) => (merit(b) > merit(a) ? b : a));
      if (merit(best) === 0) return [];
      cover.push(best);
      bound |= shapes.variablesIn(best);
    }
    covers.push(cover);
  }
  return covers;
}
