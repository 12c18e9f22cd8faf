import type { Budget, Term } from '@dpllt/core';
import type { Offset } from '../rules/shapes.js';
import type { Graph } from './graph.js';
import type { Plan, Slot, Step } from './plan.js';
import { FALSE, type Key, TRUE, UNKNOWN, type Valuation } from './valuation.js';

/** What a search chooses from, and who hears of its results. A binding is reused: copy it to keep it. */
export interface Quest {
  readonly valuation: Valuation;
  readonly budget: Budget;
  /** For the steps of a trigger. */
  readonly graph?: Graph;
  solve?(offset: Offset, total: Term): Term;
  /** For the variables that no trigger binds, by position. */
  readonly domains?: readonly (readonly Term[])[];
  /** Applications of a later generation are passed over. */
  readonly maxGeneration?: number;
  readonly maxChoices: number;
  isNew?(binding: readonly Term[]): boolean;
  /** Hears of each binding under which no conjunct is known to be false. Returns whether to go on. */
  found(binding: readonly Term[], isCounterexample: boolean, generation: number): boolean;
}

/** `cut`: it passed over later generations. `stopped`: by `found`, or at `maxChoices`. */
export type Ending = 'complete' | 'cut' | 'stopped';

const CHOICES_PER_POLL = 256;
const NO_TERMS: readonly Term[] = [];

/**
 * Backtracking over the steps of a plan: E-matching, or enumeration. Each term of the rule is evaluated as soon as its
 * variables are bound, so that a false conjunct prunes all that would follow.
 */
export class Search {
  private readonly keys: Key[];
  private readonly binding: Term[] = [];
  /** By step: the terms to choose from, how many have been tried, the choice, and the latest generation so far. */
  private readonly options: (readonly Term[])[] = [];
  private readonly tried: number[] = [];
  private readonly chosen: Term[] = [];
  private readonly generations: number[] = [0];
  private readonly args: Key[][];
  private quest!: Quest;

  constructor(readonly plan: Plan) {
    this.keys = plan.terms.map(() => UNKNOWN);
    this.args = plan.inputs.map((inputs) => inputs.map(() => UNKNOWN));
  }

  run(quest: Quest): Ending {
    const { plan, options, tried, chosen, generations, keys } = this;
    const { steps } = plan;
    const { graph, maxGeneration = Infinity } = quest;
    this.quest = quest;
    for (const slot of plan.ground) keys[slot] = quest.valuation.keyOf(plan.terms[slot]);
    if (plan.ground.some((slot) => this.rulesOut(slot))) return 'complete';
    if (steps.length === 0) return this.report(0) ? 'complete' : 'stopped';
    let ending: Ending = 'complete';
    this.enter(0);
    for (let depth = 0, choices = 0; depth >= 0;) {
      if (tried[depth] === options[depth].length) {
        depth--;
        continue;
      }
      if (++choices > quest.maxChoices) return 'stopped';
      if (choices % CHOICES_PER_POLL === 0) quest.budget.enforce();
      const term = (chosen[depth] = options[depth][tried[depth]++]);
      const generation = Math.max(generations[depth], graph?.generationOf(term) ?? 0);
      const isLast = depth === steps.length - 1;
      if (generation > maxGeneration) {
        ending = 'cut';
        tried[depth] = options[depth].length;
      } else if (this.choose(steps[depth], term, isLast)) {
        generations[depth + 1] = generation;
        if (!isLast) this.enter(++depth);
        else if (!this.report(generation)) return 'stopped';
      }
    }
    return ending;
  }

  private enter(depth: number): void {
    this.options[depth] = this.optionsFor(this.plan.steps[depth]);
    this.tried[depth] = 0;
  }

  private optionsFor({ slot, parent, position, narrowing }: Step): readonly Term[] {
    const { operator, args } = this.plan.terms[slot];
    if (args.length === 0) return this.quest.domains![slot];
    const graph = this.quest.graph!;
    if (parent >= 0) return graph.applicationsWith(operator, -1, graph.keyOf(this.chosen[parent].args[position]));
    if (narrowing < 0) return graph.applicationsOf(operator);
    const key = this.keys[this.plan.inputs[slot][narrowing]];
    return key === UNKNOWN ? NO_TERMS : graph.applicationsWith(operator, narrowing, key);
  }

  private choose({ slot, binds, prepares, compares, computes }: Step, term: Term, isLast: boolean): boolean {
    const { keys, binding, plan, quest } = this;
    const { valuation } = quest;
    const pattern = plan.terms[slot];
    keys[slot] = valuation.keyOf(term);
    if (this.rulesOut(slot)) return false;
    if (pattern.args.length === 0) binding[slot] = term;
    else if (!isAlike(pattern, term)) return false;
    for (const { position, variable, offset } of binds) {
      binding[variable] = offset ? quest.solve!(offset, term.args[position]) : term.args[position];
      keys[variable] = valuation.keyOf(binding[variable]);
      if (this.rulesOut(variable)) return false;
    }
    if (!this.compute(prepares)) return false;
    for (const i of compares) if (keys[plan.inputs[slot][i]] !== valuation.keyOf(term.args[i])) return false;
    return (!isLast || quest.isNew?.(binding) !== false) && this.compute(computes);
  }

  /** Returns false as soon as a conjunct is. */
  private compute(slots: readonly Slot[]): boolean {
    const { keys, plan } = this;
    const { valuation } = this.quest;
    for (const slot of slots) {
      const [term, inputs, args] = [plan.terms[slot], plan.inputs[slot], this.args[slot]];
      for (let i = 0; i < inputs.length; i++) args[i] = keys[inputs[i]];
      if (inputs.length > 0) keys[slot] = valuation.apply(term, args);
      else keys[slot] = valuation.decide?.(term, plan.profile.rule.variables, this.binding) ?? UNKNOWN;
      if (this.rulesOut(slot)) return false;
    }
    return true;
  }

  private rulesOut(slot: Slot): boolean {
    return this.keys[slot] === FALSE && this.plan.isConjunct[slot];
  }

  private report(generation: number): boolean {
    const isCounterexample = this.plan.conjuncts.every((slot) => this.keys[slot] === TRUE);
    return this.quest.found(this.binding, isCounterexample, generation);
  }
}

/** One symbol may serve several sorts, as `select` does. */
export function isAlike(pattern: Term, term: Term): boolean {
  const { args } = pattern;
  if (pattern.operator.spec.domain) return true;
  return args.length === term.args.length && args.every(({ sort }, i) => sort === term.args[i].sort);
}
