import type { Host, Model, Term } from '@dpllt/core';
import { Ages } from './ages.js';
import { Lemmas } from './lemmas.js';
import { LinearQuantifiers } from './linear.js';
import { Inventory } from './survey.js';

/** What acts on the binders of a search. */
export interface Refiner {
  /** For `finalCheck`. It adds no lemma if the model is to be looked at. */
  refine(): void;
  /** For `checkModel`. */
  conclude(): Model | undefined;
  noteDecision?(): void;
  statistics(): Record<string, number>;
}

const LACKS_INSTANTIATION =
  "a quantifier is beyond linear arithmetic, and this bundle has no instantiation: add import 'dpllt/quantifiers'";

/** Gives true quantifiers witnesses, decides the false ones of linear arithmetic, and gives up on the rest. */
export class LinearRefiner implements Refiner {
  private readonly lemmas: Lemmas;
  private readonly inventory: Inventory;
  private readonly linear: LinearQuantifiers;

  constructor(
    private readonly host: Host,
    announced: readonly Term[],
  ) {
    const ages = new Ages();
    this.lemmas = new Lemmas(host, ages);
    this.inventory = new Inventory(host, announced, ages, this.lemmas);
    this.linear = new LinearQuantifiers(host, this.lemmas, this.inventory.skolems);
  }

  refine(): void {
    const { host, lemmas } = this;
    const { count } = lemmas;
    const survey = this.inventory.survey(host.assertions());
    if (lemmas.count === count) for (const quantifier of survey.affirmed) lemmas.skolemise(quantifier);
    if (lemmas.count === count) this.linear.decide(survey.linear);
    if (lemmas.count === count && survey.exceedsArithmetic) host.giveUp(LACKS_INSTANTIATION);
  }

  conclude(): undefined {}

  statistics(): Record<string, number> {
    return { quantifierLemmas: this.lemmas.count };
  }
}
