import { ITE, type Operator, type Term, conjunctsOf, subterms } from '@dpllt/core';
import { variablesOf } from '../language/binders.js';
import { conditionsIn, guardCalls } from '../language/recursion.js';
import { Axiom, type Tally } from '../matching/axiom.js';
import { remember } from '../proof/origins.js';
import { type Rule, conjunctsAt, labelOf, rulesOf } from '../rules/rule.js';
import { Lemmas, type Quantifier } from './lemmas.js';

/** How many calls on values are unfolded at once, ahead of the search. */
const MAX_EAGER_CALLS = 10_000;
const NAMED_IN_STATISTICS = 5;
const MAX_NAME_LENGTH = 60;

/** The lemmas that instantiate false quantifiers, besides the others. */
export class Instances extends Lemmas {
  instanceCount = 0;
  /** For each recursive call that an unfolding has brought: the conditions of those that first led to it. */
  readonly descents = new Map<Term, readonly Term[]>();
  private readonly instances = new Map<Quantifier, Set<Term>>();
  /** By the first variable, which the copies of a quantifier share. */
  private readonly tallies = new Map<Term, Tally>();
  private readonly unfoldings = new Map<Operator, Axiom>();

  override axiomsOf({ formula }: Quantifier): Axiom[] {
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
    if (instance && axiom.recursion) this.unfoldFurther(instance, axiom.callAt(binding, this.host.terms), generation);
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
    const quantifier = this.quantifierOf(rule.quantifier);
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
  private unfoldFurther(first: Term, call: Term, generation: number): void {
    const { host } = this;
    const { terms } = host;
    const isCall = ({ operator }: Term): boolean => this.unfoldings.has(operator);
    const instances = [first];
    for (const instance of instances) {
      const { guarded, hasCall } = guardCalls(instance, isCall, terms);
      for (const [term, condition] of instance === first ? conditionsIn(guarded, hasCall, terms) : []) {
        if (isCall(term) && condition !== terms.true && !this.descents.has(term))
          this.descents.set(term, [...(this.descents.get(call) ?? []), condition]);
      }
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

  private describe(rule: Rule): string {
    const text = `forall ${rule.variables.join(' ')}. ${this.clauseOf(rule.conjuncts)}`;
    return text.length > MAX_NAME_LENGTH ? `${text.slice(0, MAX_NAME_LENGTH)}...` : text;
  }

  private clauseOf(conjuncts: readonly Term[]): Term {
    const { terms } = this.host;
    return terms.or(conjuncts.map((conjunct) => terms.not(conjunct)));
  }
}
