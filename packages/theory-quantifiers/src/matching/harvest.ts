import type { Budget, Term, TermStore } from '@dpllt/core';
import type { Trigger } from '../rules/triggers.js';
import type { Axiom } from './axiom.js';
import type { Candidates } from './candidates.js';
import type { Classes } from './classes.js';
import type { Graph } from './graph.js';
import type { Quest } from './search.js';
import { mix } from './signatures.js';

/** An instance that is on offer. */
export interface Match {
  readonly axiom: Axiom;
  readonly binding: readonly Term[];
  /** Of the terms that it would bring. */
  readonly generation: number;
  readonly cost: number;
  readonly isConflict: boolean;
}

/** The views of one assignment that instances are found in. */
export interface Scene {
  readonly classes: Classes;
  /** Terms are equal if the search has made them so; or also if the candidate model happens to. */
  readonly strict: Graph;
  readonly loose: Graph;
  readonly candidates: Candidates;
}

/** A way to find instances, and how many generations its instances are set back. */
export interface Method {
  readonly handicap: number;
  readonly graph: 'strict' | 'loose';
  /** Without triggers it enumerates (Reynolds, Barbosa and Fontaine, "Revisiting enumerative instantiation"). */
  readonly triggers?: 'preferred' | 'spare';
}

export const MATCHING: Method = { handicap: 0, graph: 'strict', triggers: 'preferred' };

export const FALLBACKS: readonly Method[] = [
  { handicap: 3, graph: 'loose', triggers: 'preferred' },
  { handicap: 3, graph: 'strict', triggers: 'spare' },
  { handicap: 5, graph: 'loose' },
];

/** A round takes the instances that cost at most this much more than the cheapest. */
const WINDOW = 2;
/** Each doubling of a quantifier's instances beyond the first few costs as much as this many generations. */
const COST_OF_DOUBLING = 1;
const FREE_INSTANCES = 8;
/** An instance that is false under the assignment ends it, and brings no terms (Reynolds, Tinelli and de Moura). */
const CONFLICT_BONUS = 2;
const MAX_CHOICES = 20_000;
const MAX_CANDIDATES = 64;

/**
 * The instances of one round: the cheapest of those that the assignment does not satisfy already. An instance costs its
 * generation, and more if its quantifier has had many, so that neither a loop nor a prolific trigger starves the rest.
 */
export class Harvest {
  /** Whether some instance was passed over for its cost. */
  isCut = false;
  private readonly matches: Match[] = [];
  /** By axiom: hashes of the classes of its instances. A collision only withholds an instance for a round. */
  private readonly taken = new Map<Axiom, Set<number>>();

  constructor(
    private readonly scene: Scene,
    private readonly terms: TermStore,
    private readonly budget: Budget,
    /** The highest cost that is wanted. It falls as cheap instances are found. */
    private ceiling: number,
    private readonly wantsConflictsOnly: boolean,
  ) {}

  gather(axioms: readonly Axiom[], method: Method): void {
    for (const axiom of axioms) {
      const first = this.matches.length;
      if (this.costOf(axiom, axiom.generation + method.handicap, 0) > this.ceiling) this.isCut = true;
      else if (method.triggers)
        for (const trigger of axiom.triggers[method.triggers]) this.match(axiom, trigger, method, first);
      else if (!axiom.isPureArithmetic) this.enumerate(axiom, method, first);
    }
  }

  /** Cheapest first. */
  results(): Match[] {
    return this.matches.filter(({ cost }) => cost <= this.ceiling).sort((a, b) => a.cost - b.cost);
  }

  private match(axiom: Axiom, trigger: Trigger, method: Method, first: number): void {
    const graph = this.scene[method.graph];
    if (!trigger.every(({ operator }) => graph.has(operator))) return;
    if (axiom.searchBy(trigger).run(this.quest(axiom, method, first)) === 'cut') this.isCut = true;
  }

  /** The first few terms for all variables, then twice as many, so that no variable runs ahead. */
  private enumerate(axiom: Axiom, method: Method, first: number): void {
    const candidates = this.scene.candidates.of(axiom, MAX_CANDIDATES);
    const { generationOf } = this.scene.strict;
    const quest = this.quest(axiom, method, first);
    const isYoung = (term: Term): boolean => generationOf(term) > quest.maxGeneration!;
    this.isCut ||= candidates.some((terms) => terms.some(isYoung));
    const usable = candidates.map((terms) => terms.filter((term) => !isYoung(term)));
    for (let width = 1; this.matches.length === first; width *= 2) {
      const ending = axiom.searchBy().run({ ...quest, domains: usable.map((terms) => terms.slice(0, width)) });
      if (ending === 'stopped' || usable.every((terms) => terms.length <= width)) return;
    }
  }

  private quest(axiom: Axiom, { graph, handicap }: Method, first: number): Quest {
    const { matches, terms, budget } = this;
    const valuation = this.scene[graph];
    const found = (binding: readonly Term[], isConflict: boolean, matched: number): boolean => {
      if (!isConflict && this.wantsConflictsOnly) return true;
      const generation = Math.max(matched, axiom.generation) + handicap;
      const cost =
        this.costOf(axiom, generation, matches.length - first) -
        (isConflict && graph === 'strict' ? CONFLICT_BONUS : 0);
      if (cost > this.ceiling) {
        this.isCut = true;
        return this.costOf(axiom, axiom.generation + handicap, matches.length - first) <= this.ceiling;
      }
      this.takenBy(axiom).add(this.hashOf(binding));
      matches.push({ axiom, binding: [...binding], generation: generation + axiom.step, cost, isConflict });
      this.ceiling = Math.min(this.ceiling, cost + WINDOW);
      return true;
    };
    return {
      valuation,
      graph: valuation,
      budget,
      maxChoices: MAX_CHOICES + 4 * axiom.bindings.length,
      maxGeneration: this.ceiling - this.costOf(axiom, handicap, 0),
      solve: (offset, total) => offset.solve(total).toTerm(total.sort, terms),
      isNew: (binding) => !this.takenBy(axiom).has(this.hashOf(binding)),
      found,
    };
  }

  private costOf({ tally }: Axiom, generation: number, offered: number): number {
    return generation + COST_OF_DOUBLING * Math.log2(1 + (tally.count + offered) / FREE_INSTANCES);
  }

  private takenBy(axiom: Axiom): Set<number> {
    let hashes = this.taken.get(axiom);
    if (!hashes) this.taken.set(axiom, (hashes = new Set(axiom.bindings.map(this.hashOf))));
    return hashes;
  }

  private readonly hashOf = (binding: readonly Term[]): number => {
    let hash = 1;
    for (const term of binding) hash = mix(hash, this.scene.classes.rootOf(term).id);
    return hash;
  };
}
