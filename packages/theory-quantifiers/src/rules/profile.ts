import { type Term, type TermStore, isUnknown, subterms } from '@dpllt/core';
import { isNumeric } from '@dpllt/theory-arith';
import { type Definition, definitionsOf } from './definitions.js';
import { type Range, rangesOf } from './ranges.js';
import { type Rule, patternsOf } from './rule.js';
import { Shapes, isLookup, isMatchable } from './shapes.js';
import { type Triggers, triggersOf } from './triggers.js';

/** A rule, with what can be read off it. Each part is worked out when it is first needed. */
export class Profile {
  readonly shapes: Shapes;
  /** The terms in the conjuncts, children first. */
  readonly body: ReadonlySet<Term>;
  private readonly known: { triggers?: Triggers; ranges?: Map<Term, Range>; definitions?: Definition[] } = {};

  constructor(
    readonly rule: Rule,
    private readonly terms: TermStore,
  ) {
    this.shapes = new Shapes(rule.variables, rule.conjuncts.concat(patternsOf(rule).flat()));
    this.body = subterms(rule.conjuncts);
  }

  get triggers(): Triggers {
    return (this.known.triggers ??= triggersOf(this.rule, this.shapes, this.body));
  }

  get ranges(): ReadonlyMap<Term, Range> {
    return (this.known.ranges ??= rangesOf(this.rule, this.shapes));
  }

  get definitions(): readonly Definition[] {
    return (this.known.definitions ??= definitionsOf(this.rule, this.shapes, this.terms));
  }

  /** Whether it has no function and no constant, as a fact about products. Blind instances of it only do harm. */
  get isPureArithmetic(): boolean {
    const { rule, body, shapes } = this;
    return (
      rule.variables.every(({ sort }) => isNumeric(sort)) &&
      ![...body].some((term) => isLookup(term) || (isUnknown(term) && shapes.isGround(term)))
    );
  }

  /** The numeric variables that no function is applied to; none if there is an inner binder. */
  get compared(): Term[] {
    const body = [...this.body];
    if (body.some(({ operator }) => operator.spec.isBinder)) return [];
    const passed = subterms(body.filter(isMatchable));
    return this.rule.variables.filter((variable) => isNumeric(variable.sort) && !passed.has(variable));
  }

  /** Set if the rule is a function's equation, with the call as its pattern: that is what a recursive definition says. */
  get recursion(): Definition | undefined {
    const [head] = patternsOf(this.rule).at(0) ?? [];
    return (
      head &&
      this.definitions.find(
        ({ operator, parameters, isExact }) => isExact && operator === head.operator && parameters === head.args,
      )
    );
  }

  /** The terms for the variables that make an exact definition speak of these arguments. */
  bindingFor({ parameters }: Definition, args: readonly Term[]): Term[] {
    return this.rule.variables.map((variable) => args[parameters.indexOf(variable)]);
  }
}
