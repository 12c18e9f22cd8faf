import type { Budget } from '../budget.js';
import { AND, NOT, OR, Operator } from '../terms/operator.js';
import type { TermStore } from '../terms/store.js';
import { TermMap, TermSet } from '../terms/term-map.js';
import type { Term } from '../terms/term.js';
import { type Plugin, ownsSort } from '../theory/plugin.js';
import { junction, operandsOf, simplifyCoreTerm } from './connectives.js';

/** A definition is rewritten as the argument of this symbol, since theories normalise the arguments of foreign ones. */
const DEFINITION = new Operator('definition', { sortOf: ([sort]) => sort });

type Rules = Pick<Plugin, 'rewrite' | 'areApart' | 'sorts' | 'ownsSort'>;

/** Simplifies terms by the core's rules and the plugins', arguments first, and replaces the unknowns that are defined. */
export class Rewriter {
  private results = new TermMap<Term>();
  /** The terms to which no rule applies. Unlike `results`, this does not depend on the definitions. */
  private readonly normal = new TermSet();
  private readonly rules: readonly Rules[];
  /** The terms in progress. They outlast a pause, as climbing down a deep term again can take a whole time slice. */
  private readonly stack: Term[] = [];
  /** For a term on the stack that a rule has rewritten: the rule's result, which is above it. */
  private readonly steps = new Map<Term, Term>();

  /** `definitions` must not be cyclic. Call `forget` after changing them. */
  constructor(
    private readonly terms: TermStore,
    private readonly plugins: readonly Rules[],
    private readonly definitions: ReadonlyMap<Term, Term> = new Map(),
  ) {
    this.rules = plugins.filter((plugin) => plugin.rewrite);
  }

  forget(): void {
    this.results = new TermMap();
    this.stack.length = 0;
  }

  /** If the budget interrupts it, a second call keeps the work. */
  rewrite(term: Term, budget?: Budget): Term {
    const root = this.terms.adopt(term);
    return this.results.get(root) ?? this.rewriteAnew(root, budget);
  }

  private rewriteAnew(root: Term, budget: Budget | undefined): Term {
    const { results, stack, steps } = this;
    if (stack[0] !== root) {
      stack.length = 0;
      stack.push(root);
      if (steps.size > 0) steps.clear();
    }
    while (stack.length > 0) {
      const height = stack.length;
      const term = stack[height - 1];
      if (results.has(term)) {
        stack.pop();
        continue;
      }
      const step = steps.size > 0 ? steps.get(term) : undefined;
      if (step) {
        // A step without a result means that the rules have come round in a circle, which stops here.
        const result = results.get(step) ?? step;
        results.set(term, result.operator === DEFINITION ? result.args[0] : result);
        steps.delete(term);
        continue;
      }
      const isJunction = term.operator === AND || term.operator === OR;
      const operands = isJunction ? operandsOf(term, this.isPrivate, this.terms) : term.args;
      for (let i = operands.length - 1; i >= 0; i--) if (!results.has(operands[i])) stack.push(operands[i]);
      if (stack.length > height) continue;
      const next = this.visit(term, operands, isJunction);
      if (next) {
        steps.set(term, next);
        stack.push(next);
      } else {
        budget?.poll(1);
      }
    }
    return results.get(root)!;
  }

  private readonly areApart = (a: Term, b: Term): boolean => {
    if (a.value !== undefined && b.value !== undefined) return a !== b;
    return this.plugins.some((plugin) => plugin.areApart && ownsSort(plugin, a.sort) && plugin.areApart(a, b));
  };

  /** Only a term that nothing else uses is merged into its parent, so that sharing survives. */
  private readonly isPrivate = (term: Term): boolean => term.parentCount <= 1 && !this.results.has(term);

  /** With the operands done: records the term's result, or returns a term that has the same one. */
  private visit(term: Term, operands: readonly Term[], isJunction: boolean): Term | undefined {
    const { results, terms } = this;
    if (operands.length === 0 && !isJunction) {
      const definition = this.definitions.get(term);
      if (definition) return terms.apply(DEFINITION, [definition]);
      results.set(term, term);
      return undefined;
    }
    const args = operands.map((operand) => results.get(operand)!);
    const rebuilt = isJunction ? junction(term.operator, args, terms) : terms.rebuild(term, args);
    const next = results.has(rebuilt) || this.normal.has(rebuilt) ? undefined : this.applyRules(rebuilt);
    if (next) return next;
    if (!results.has(rebuilt)) results.set(rebuilt, rebuilt);
    results.set(term, results.get(rebuilt)!);
    return undefined;
  }

  private applyRules(term: Term): Term | undefined {
    const { operator, args } = term;
    if (operator === NOT || operator === AND || operator === OR || args.length === 0) return undefined;
    let next = simplifyCoreTerm(term, this.terms);
    for (let i = 0; i < this.rules.length && (!next || next === term); i++)
      next = this.rules[i].rewrite!(term, this.terms, this.areApart);
    if (next && next !== term) return this.terms.adopt(next);
    this.normal.add(term);
    return undefined;
  }
}
