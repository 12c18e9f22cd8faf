import { AND, BoundVariable, EQ, EXISTS, NOT, OR, type Term, type TermStore, conjunctsOf, subterms } from '@dpllt/core';
import { LinearSum, isNumeric, isolate } from '@dpllt/theory-arith';
import { SELECT, constArray, isArraySort, store } from '@dpllt/theory-arrays';
import { Label, NO_PATTERN, PATTERN, peel } from '../language/annotations.js';
import { binding, bodyOf, boundIn, substitution, variablesOf } from '../language/binders.js';
import { Shapes } from './shapes.js';

/**
 * One way for a formula ∃x. φ to be true: the conjuncts hold at some values of the variables. While the formula is
 * false, the rule says that they never do. So an *instance* is the clause that denies the conjuncts at some terms, and
 * a *counterexample* is values at which they hold.
 */
export interface Rule {
  readonly quantifier: Term;
  readonly variables: readonly Term[];
  readonly conjuncts: readonly Term[];
  /** The annotations of the binders. */
  readonly annotations: readonly Term[];
  /** For certificates: the binders whose variables it took, outermost first, and the variables that it solved for. */
  readonly binders: readonly Term[];
  readonly solved: readonly (readonly [variable: Term, solution: Term])[];
}

/** The cases for reads at the same index grow with the square of their number. */
const MAX_READS = 6;

/** What makes and simplifies terms. */
export interface Workshop {
  readonly terms: TermStore;
  simplify(term: Term): Term;
}

export function patternsOf({ annotations }: Pick<Rule, 'annotations'>): Term[][] {
  return annotations.filter(({ operator }) => operator === PATTERN).map(({ args }) => args.slice(1));
}

export function nonPatternsOf({ annotations }: Rule): Term[] {
  return annotations.filter(({ operator }) => operator === NO_PATTERN).map(({ args }) => args[1]);
}

export function labelOf({ annotations }: Rule): string | undefined {
  return annotations.map(({ operator }) => operator).find((operator) => operator instanceof Label)?.label;
}

/** The conjuncts at the given terms. */
export function conjunctsAt(rule: Rule, values: readonly Term[], terms: TermStore): Term[] {
  return rule.conjuncts.map(binding(rule.variables, values, terms));
}

/** Rules such that the quantified formula is true exactly if one of them has a counterexample. */
export function rulesOf(quantifier: Term, workshop: Workshop): Rule[] {
  const { terms } = workshop;
  const empty = { quantifier, variables: [], conjuncts: [quantifier], annotations: [], binders: [], solved: [] };
  const pending: Rule[] = [absorb(empty, quantifier, terms)];
  const rules: Rule[] = [];
  for (let rule = pending.pop(); rule; rule = pending.pop()) {
    const next =
      split(rule, terms) ?? prenex(rule, terms) ?? resolveEquality(rule, workshop) ?? resolveReads(rule, workshop);
    if (next) pending.push(...next.reverse());
    else rules.push(withoutUnused(rule));
  }
  return rules;
}

function absorb(rule: Rule, binder: Term, terms: TermStore): Rule {
  const { plain, annotations } = peel(bodyOf(binder), terms);
  return {
    ...rule,
    variables: rule.variables.concat(variablesOf(binder)),
    conjuncts: conjunctsOf([...rule.conjuncts.filter((conjunct) => conjunct !== binder), plain], terms),
    annotations: rule.annotations.concat(annotations),
    binders: [...rule.binders, binder],
  };
}

/** ∀x. A ∧ B is two rules, each with its own triggers, unless the user has given patterns for the whole. */
function split(rule: Rule, terms: TermStore): Rule[] | undefined {
  if (rule.conjuncts.length !== 1 || patternsOf(rule).length > 0) return undefined;
  const [only] = rule.conjuncts;
  if (only.operator !== OR && (only.operator !== NOT || only.args[0].operator !== AND)) return undefined;
  const parts = conjunctsOf([terms.not(only)], terms);
  return parts.map((part) => ({ ...rule, conjuncts: conjunctsOf([terms.not(part)], terms) }));
}

/** An inner quantifier stays where it is, and is instantiated only while it matters, if the outer one has triggers. */
function prenex(rule: Rule, terms: TermStore): Rule[] | undefined {
  const { variables, conjuncts } = rule;
  const inner = conjuncts.find(({ operator }) => operator === EXISTS);
  if (!inner || patternsOf(rule).length > 0) return undefined;
  const taken = new Set(rule.binders.flatMap(variablesOf));
  if (variablesOf(inner).some((variable) => taken.has(variable))) return undefined;
  const others = conjuncts.filter(({ operator }) => operator !== EXISTS);
  if (others.length > 0 && new Shapes(variables, others).hasTriggers()) return undefined;
  return [absorb(rule, inner, terms)];
}

/** ∃x. x = t ∧ φ(x) is φ(t). */
function resolveEquality(rule: Rule, workshop: Workshop): Rule[] | undefined {
  const { terms } = workshop;
  const variables = new Set(rule.variables);
  for (const conjunct of rule.conjuncts) {
    for (const [variable, solution] of solutionsOf(conjunct, variables, terms)) {
      const used = subterms([solution]);
      if (used.has(variable)) continue;
      // An inner binder of the same variable would capture it.
      if ([...boundIn([...subterms(rule.conjuncts)])].some((bound) => variables.has(bound) && used.has(bound)))
        continue;
      const replace = substitution(new Map([[variable, solution]]), terms);
      const rest = rule.conjuncts.filter((other) => other !== conjunct);
      const conjuncts = conjunctsOf(
        rest.map((other) => workshop.simplify(replace(other))),
        terms,
      );
      variables.delete(variable);
      const solved = [...rule.solved, [variable, solution] as const];
      return [{ ...rule, variables: [...variables], conjuncts, annotations: rule.annotations.map(replace), solved }];
    }
  }
  return undefined;
}

/** Each variable that the formula fixes, with its value, in which the variable may still occur. */
function solutionsOf(formula: Term, variables: ReadonlySet<Term>, terms: TermStore): [Term, Term][] {
  const { operator, args } = formula;
  if (variables.has(formula)) return [[formula, terms.true]];
  if (operator === NOT && variables.has(args[0])) return [[args[0], terms.false]];
  if (operator !== EQ) return [];
  const direct = args.flatMap((side, i): [Term, Term][] => (variables.has(side) ? [[side, args[1 - i]]] : []));
  if (direct.length > 0 || !isNumeric(args[0].sort)) return direct;
  const sum = LinearSum.difference(args[0], args[1]);
  return [...sum.coefficients.keys()].flatMap((leaf): [Term, Term][] => {
    const solution = variables.has(leaf) ? isolate(leaf, sum) : undefined;
    return solution ? [[leaf, solution.toTerm(leaf.sort, terms)]] : [];
  });
}

/** ∃a. φ(a[i], a[j]) is ∃v w. φ(v, ite(j = i, v, w)), if the array is only read. */
function resolveReads(rule: Rule, workshop: Workshop): Rule[] | undefined {
  const { terms } = workshop;
  const arrays = rule.variables.filter(({ sort }) => isArraySort(sort));
  const body = arrays.length > 0 && patternsOf(rule).length === 0 ? [...subterms(rule.conjuncts)] : [];
  if (boundIn(body).size > 0) return undefined;
  for (const array of arrays) {
    const reads = body.filter(({ args }) => args.includes(array));
    const indices = reads.map(({ args }) => args.at(-1)!);
    const isOnlyRead = reads.every(({ operator }) => operator === SELECT) && !subterms(indices).has(array);
    if (reads.length === 0 || reads.length > MAX_READS || !isOnlyRead) continue;
    const elements = reads.map(({ sort }) => terms.apply(new BoundVariable(array.operator.name, sort)));
    const elementAt = (i: number): Term =>
      elements
        .slice(0, i)
        .reduceRight((rest, element, j) => terms.ite(terms.eq(indices[i], indices[j]), element, rest), elements[i]);
    const replace = binding(
      reads,
      reads.map((_, i) => elementAt(i)),
      terms,
    );
    const solution = elements.reduceRight(
      (base, element, i) => store(terms, base, indices[i], element),
      constArray(terms, array.sort, elements[0]),
    );
    const variables = rule.variables.filter((variable) => variable !== array).concat(elements);
    const conjuncts = conjunctsOf(
      rule.conjuncts.map((conjunct) => workshop.simplify(replace(conjunct))),
      terms,
    );
    return [{ ...rule, variables, conjuncts, solved: [...rule.solved, [array, solution]] }];
  }
  return undefined;
}

function withoutUnused(rule: Rule): Rule {
  const used = subterms(rule.conjuncts);
  return { ...rule, variables: rule.variables.filter((variable) => used.has(variable)) };
}
