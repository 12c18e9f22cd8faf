import type { Term, TermStore } from '@dpllt/core';
import { Profile } from '../rules/profile.js';
import type { Trigger } from '../rules/triggers.js';
import { Plan } from './plan.js';
import { Search } from './search.js';

/** The instances of one quantifier of the problem, and of the copies that instances of an outer one make of it. */
export interface Tally {
  name(): string;
  count: number;
}

const NO_TRIGGER: Trigger = [];

/** A rule in the search, with its instances. */
export class Axiom extends Profile {
  readonly bindings: (readonly Term[])[] = [];
  /** Set once it has an instance for each value of its variables. */
  isExpanded = false;
  generation = 0;
  tally!: Tally;
  private readonly searches = new Map<Trigger, Search>();

  /** How much later an instance is than the terms that it matched. Definitions are meant to go deep. */
  get step(): number {
    return this.recursion || this.triggers.isMacro ? 0.25 : 1;
  }

  /** For a recursive definition: the call that an instance unfolds. */
  callAt(binding: readonly Term[], terms: TermStore): Term {
    const { operator, parameters } = this.recursion!;
    return terms.apply(
      operator,
      parameters.map((parameter) => binding[this.rule.variables.indexOf(parameter)]),
    );
  }

  /** Without a trigger, the search enumerates. */
  searchBy(trigger: Trigger = NO_TRIGGER): Search {
    let search = this.searches.get(trigger);
    if (!search) this.searches.set(trigger, (search = new Search(new Plan(this, trigger))));
    return search;
  }
}
