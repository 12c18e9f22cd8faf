import {
  AND,
  type Host,
  ITE,
  type Literal,
  NOT,
  OR,
  type Operator,
  type Term,
  conjunctsOf,
  subterms,
} from '@dpllt/core';
import { bodyAt, variablesOf } from '../language/binders.js';
import { guardCalls } from '../language/recursion.js';
import { Axiom, type Tally } from '../matching/axiom.js';
import { remember, skolemsOf } from '../proof/origins.js';
import { type Rule, conjunctsAt, labelOf, rulesOf } from '../rules/rule.js';
import type { Ages } from './ages.js';

/** An atom ∃x. φ of the search. */
export interface Quantifier {
  readonly formula: Term;
  readonly literal: Literal;
  /** What the lemmas say while it is true, and while it is false. These are relevant whenever it is. */
  readonly whenTrue: Term[];
  readonly whenFalse: Term[];
  /** Set when it is first false: its rules, or that linear arithmetic decides it. */
  axioms?: readonly Axiom[] | 'linear';
}

/** How many calls on values are unfolded at once, ahead of the search. */
const MAX_EAGER_CALLS = 10_000;
const NAMED_IN_STATISTICS = 5;
const MAX_NAME_LENGTH = 60;

/** Makes the lemmas about quantifiers, and counts them. */
export class Lemmas {
  count = 0;
  instanceCount = 0;
  private readonly quantifiers = new Map<Term, Quantifier>();
  private readonly instances = new Map<Quantifier, Set<Term>>();
  /** By the first variable, which the copies of a quantifier share. */
  private readonly tallies = new Map<Term, Tally>();
  private readonly unfoldings = new Map<Operator, Axiom>();

  constructor(
    private readonly host: Host,
    private readonly ages: Ages,
  ) {}

  quantifierOf(formula: Term): Quantifier {
    const { quantifiers, host } = this;
    if (!quantifiers.has(formula))
      quantifiers.set(formula, { formula, literal: host.literalOf(formula), whenTrue: [], whenFalse: [] });
    return quantifiers.get(formula)!;
  }

  add(clause: readonly Term[]): void {
    this.host.addLemma(clause.map((formula) => this.host.literalOf(formula)));
    this.count++;
  }

  /** Adds a formula that only says what a new constant is, and lists it among the `roots` of relevancy. */
  define(formula: Term, roots: Term[]): void {
    this.ages.note(formula, 0);
    roots.push(formula);
    this.add([formula]);
  }

  /** ∃x. φ → φ(c), for new constants c. */
  skolemise({ formula, whenTrue }: Quantifier): void {
    const { host, ages } = this;
    const { terms } = host;
    const skolems = skolemsOf(formula, terms);
    const body = host.simplify(bodyAt(formula, skolems, terms));

    ages.note(body, ages.generationOf(formula));
    whenTrue.push(body);
    for (const conjunct of conjunctsOf([body], terms)) {
      const clause = [terms.not(formula), ...this.disjunctsOf(conjunct)];
      remember(clause, formula, { skolems });
      this.add(clause);
    }
  }

  axiomsOf({ formula }: Quantifier): Axiom[] {
    const { host, tallies } = this;
    return rulesOf(formula, host).map((rule) => {
      const axiom = new Axiom(rule, host.terms);
      const [first] = variablesOf(formula);
      const recursive = axiom.recursion?.operator;
      if (recursive) this.unfoldings.set(recursive, axiom);
      const name = (): string => labelOf(rule) ?? recursive?.name ?? this.describe(rule);
      if (!tallies.has(first)) tallies.set(first, { name, count: 0 });
      axiom.tally = tallies.get(first)!;
      axiom.generation = this.ages.generationOf(formula);
      return axiom;
    });
  }

  /** φ(t) → ∃x. φ. Returns whether that says anything new. */
  instantiate(axiom: Axiom, binding: readonly Term[], generation: number): boolean {
    const instance = this.addInstance(axiom, binding, generation);
    if (instance && axiom.recursion) this.unfoldFurther(instance, generation);
    return instance !== undefined;
  }

  mostInstantiated(): Tally[] {
    const used = [...this.tallies.values()].filter(({ count }) => count > 0);
    return used.sort((a, b) => b.count - a.count).slice(0, NAMED_IN_STATISTICS);
  }

  private addInstance(axiom: Axiom, binding: readonly Term[], generation: number): Term | undefined {
    const { host, instances } = this;
    const { terms } = host;
    const { rule } = axiom;
    const quantifier = this.quantifiers.get(rule.quantifier)!;
    host.budget.enforce();
    axiom.bindings.push(binding);
    const instance = host.simplify(this.clauseOf(conjunctsAt(rule, binding, terms)));
    if (!instances.has(quantifier)) instances.set(quantifier, new Set([terms.true]));
    if (instances.get(quantifier)!.has(instance)) return undefined;
    instances.get(quantifier)!.add(instance);
    this.ages.note(instance, generation);
    quantifier.whenFalse.push(instance);
    for (const conjunct of conjunctsOf([instance], terms)) {
      const clause = [rule.quantifier, ...this.disjunctsOf(conjunct)];
      remember(clause, rule.quantifier, { rule, binding });
      this.add(clause);
    }
    axiom.tally.count++;
    this.instanceCount++;
    return instance;
  }

  /** Unfolds the calls on values that an unfolding is sure to make. For the others, the search tries base cases first. */
  private unfoldFurther(first: Term, generation: number): void {
    const { host } = this;
    const { terms } = host;
    const isCall = ({ operator }: Term): boolean => this.unfoldings.has(operator);
    const instances = [first];
    for (const instance of instances) {
      const { guarded, hasCall } = guardCalls(instance, isCall, terms);
      for (const { operator, args } of subterms([guarded], (term) =>
        hasCall(term) && !term.operator.spec.isBinder ? term.args : [],
      )) {
        if (operator !== ITE || hasCall(args[1]) === hasCall(args[2])) continue;
        host.suggestPhase(host.literalOf(hasCall(args[2]) ? args[0] : terms.not(args[0])), true);
      }
      for (const { operator, args } of subterms([guarded], (term) =>
        term.operator === ITE ? [term.args[0]] : term.args,
      )) {
        const axiom = this.unfoldings.get(operator);
        if (!axiom || instances.length > MAX_EAGER_CALLS || args.some(({ value }) => value === undefined)) continue;
        const next = this.addInstance(axiom, axiom.bindingFor(axiom.recursion!, args), generation);
        if (next) instances.push(next);
      }
    }
  }

  private disjunctsOf(formula: Term): readonly Term[] {
    const { terms } = this.host;
    const isClause = formula.operator === OR || (formula.operator === NOT && formula.args[0].operator === AND);
    return isClause ? conjunctsOf([terms.not(formula)], terms).map((conjunct) => terms.not(conjunct)) : [formula];
  }

  private describe(rule: Rule): string {
    const text = `forall ${rule.variables.join(' ')}. ${this.clauseOf(rule.conjuncts)}`;
    return text.length > MAX_NAME_LENGTH ? `${text.slice(0, MAX_NAME_LENGTH)}...` : text;
  }

  private clauseOf(conjuncts: readonly Term[]): Term {
    const { terms } = this.host;
    return terms.or(conjuncts.map((conjunct) => terms.not(conjunct)));
  }
}
