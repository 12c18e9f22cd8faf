import { type Model, Rational, type Sort, type Term, type TermStore, type Value, valueKey } from '@dpllt/core';
import { INT, LinearSum } from '@dpllt/theory-arith';
import { type ArrayValue, constArray, isArraySort, store } from '@dpllt/theory-arrays';
import { isAbsolute } from '../language/sorts.js';
import type { Axiom } from '../matching/axiom.js';
import type { Scene } from '../matching/harvest.js';
import { conjunctsAt } from '../rules/rule.js';
import { attempt } from './checker.js';
import { termsFor } from './choice.js';

const MAX_CANDIDATES = 300;

type ByValue = Map<unknown, { readonly term: Term; readonly value: Value }>;

/** Finds terms for the values of a counterexample. An instance at a term says more than one at its present value. */
export class Witnesses {
  private readonly bySort = new Map<Sort, ByValue>();
  private readonly byAxiom = new Map<Axiom, ByValue[]>();

  constructor(
    private readonly model: Model,
    private readonly scene: Scene,
    private readonly terms: TermStore,
    private readonly inhabitantOf: (sort: Sort) => Term,
  ) {}

  /** The values of the terms that are worth trying for a variable. */
  suggestionsFor(axiom: Axiom, position: number): Value[] {
    return [...this.candidatesOf(axiom)[position].values()].map(({ value }) => value);
  }

  /** Undefined if one of the values cannot be written. */
  bindingOf(axiom: Axiom, values: readonly Value[]): Term[] | undefined {
    const binding = axiom.rule.variables.map((variable, i) => {
      const { sort } = variable;
      if (!sort.domain) return this.termOf(values[i], sort);
      return (
        this.candidatesOf(axiom)[i].get(valueKey(values[i]))?.term ??
        this.withinRange(axiom, variable, values[i]) ??
        this.termOf(values[i], sort)
      );
    });
    if (!binding.every((term) => term !== undefined)) return undefined;
    return attempt(() => this.atBoundaries(axiom, binding, values)) ?? binding;
  }

  /** A number that is only compared goes where a comparison changes: x < f(y) is tried at f(y) - 1, whatever f(y) is. */
  private atBoundaries({ rule, compared }: Axiom, binding: readonly Term[], values: readonly Value[]): Term[] {
    const { terms } = this;
    if (compared.length === 0) return [...binding];
    const point = this.model.fork();
    for (const variable of compared) point.update(variable.operator, values[rule.variables.indexOf(variable)]);
    const open = rule.variables.map((variable, i) => (compared.includes(variable) ? variable : binding[i]));
    const chosen = termsFor(compared, terms.and(conjunctsAt(rule, open, terms)), point, terms);
    return open.map((term) => chosen[compared.indexOf(term)] ?? term);
  }

  /** Counted from the lower bound, the terms of a short range stay few wherever the range moves. */
  private withinRange(axiom: Axiom, variable: Term, value: Value): Term | undefined {
    const lower = variable.sort === INT ? axiom.ranges.get(variable)?.lower : undefined;
    const start = lower && attempt(() => lower.evaluate((leaf) => this.model.evaluate(leaf) as Rational));
    return start && new LinearSum((value as Rational).sub(start)).addSum(lower, Rational.ONE).toTerm(INT, this.terms);
  }

  /** A member of an uninterpreted sort is never written as a value: that would say that it differs from the others. */
  private termOf(value: Value, sort: Sort): Term | undefined {
    const { terms } = this;
    if (isAbsolute(sort) && !isArraySort(sort)) return terms.value(value, sort);
    if (!this.bySort.has(sort)) this.bySort.set(sort, this.byValue(this.scene.strict.termsOf(sort)));
    const known = this.bySort.get(sort)!.get(valueKey(value))?.term;
    if (known || !sort.domain) return known ?? this.newMember(value, sort);
    if (!isArraySort(sort)) return undefined;
    const { otherwise, entries } = value as ArrayValue;
    const [indexSort, elementSort] = sort.parameters;
    const filler = this.termOf(otherwise, elementSort);
    let array = filler && constArray(terms, sort, filler);
    for (const entry of entries) {
      const [index, element] = [this.termOf(entry.index, indexSort), this.termOf(entry.element, elementSort)];
      array = array && index && element && store(terms, array, index, element);
    }
    return array;
  }

  private newMember(value: Value, sort: Sort): Term {
    const term = this.model.universes.has(sort) ? this.inhabitantOf(sort) : this.terms.fresh('member', sort);
    this.bySort.get(sort)!.set(valueKey(value), { term, value });
    return term;
  }

  private candidatesOf(axiom: Axiom): ByValue[] {
    if (!this.byAxiom.has(axiom))
      this.byAxiom.set(
        axiom,
        this.scene.candidates.of(axiom, MAX_CANDIDATES).map((terms) => this.byValue(terms)),
      );
    return this.byAxiom.get(axiom)!;
  }

  /** The first term with each value. */
  private byValue(terms: readonly Term[]): ByValue {
    const found: ByValue = new Map();
    for (const term of terms) {
      attempt(() => {
        const value = this.model.evaluate(term);
        if (!found.has(valueKey(value))) found.set(valueKey(value), { term, value });
      });
    }
    return found;
  }
}
