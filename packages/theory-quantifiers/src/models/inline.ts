import {
  EXISTS,
  type FunctionBody,
  type Model,
  type Operator,
  type Term,
  type TermStore,
  fold,
  subterms,
} from '@dpllt/core';
import { binding, boundIn, captures } from '../language/binders.js';

/** Writes what a model says of the symbols into terms, so that a solver can reason about them in that model. */
export class Inliner {
  /** Undefined while a body is being written: a recursive call stays an application, which the solver may read freely. */
  private readonly bodies = new Map<Operator, FunctionBody | undefined>();

  constructor(
    private readonly model: Model,
    private readonly terms: TermStore,
  ) {}

  /** The term with no constants but the `variables` and the bound ones. */
  inline(root: Term, variables: readonly Term[]): Term {
    const { model, terms } = this;
    const kept = new Set([...variables, ...boundIn([...subterms([root])])]);
    return fold<Term, Term>(root, (term, args) => {
      const { operator, sort } = term;
      if (args.length === 0) return kept.has(term) ? terms.adopt(term) : terms.value(model.evaluate(term), sort);
      if (operator === EXISTS) return terms.exists(args.slice(0, -1), this.within(args.slice(0, -1), args.at(-1)!));
      if (!operator.isUninterpreted && !operator.spec.isPartial) return terms.rebuild(term, args);
      const values = args.flatMap(({ value }) => value ?? []);
      return values.length === args.length
        ? terms.value(model.apply(term, values), sort)
        : this.application(term, args);
    });
  }

  /** The formula, and that each variable of a finite sort is one of its members. */
  within(variables: readonly Term[], formula: Term): Term {
    const { model, terms } = this;
    const memberships = variables.flatMap((variable) => {
      const members = model.universes.get(variable.sort);
      return members ? [terms.or(members.map((member) => terms.eq(variable, terms.value(member, variable.sort))))] : [];
    });
    return terms.and([...memberships, formula]);
  }

  private application(term: Term, args: readonly Term[]): Term {
    const { model, terms } = this;
    const { operator, sort } = term;
    let result = operator.isUninterpreted ? this.otherwise(term, args) : terms.rebuild(term, args);
    const isDefined = operator.spec.isPartial && operator.spec.descends?.(args[0], terms);
    if (isDefined) result = terms.ite(isDefined, result, terms.value(sort.defaultValue(), sort));
    for (const row of model.rows(operator)) {
      const value = terms.value(row.value, sort);
      const isThere = terms.and(args.map((arg, i) => terms.eq(arg, terms.value(row.args[i], arg.sort))));
      if (value !== result) result = terms.ite(isThere, value, result);
    }
    return result;
  }

  private otherwise(term: Term, args: readonly Term[]): Term {
    const { model, terms, bodies } = this;
    const { operator, sort } = term;
    const original = model.bodyOf(operator);
    if (!original) return terms.value(sort.defaultValue(), sort);
    if (!bodies.has(operator)) {
      bodies.set(operator, undefined);
      const parameters = original.parameters.map((parameter) => terms.adopt(parameter));
      bodies.set(operator, { parameters, body: this.inline(original.body, original.parameters) });
    }
    const inlined = bodies.get(operator);
    return inlined && !captures(inlined.body, args)
      ? binding(inlined.parameters, args, terms)(inlined.body)
      : terms.rebuild(term, args);
  }
}
