import { type Host, type Model, type Sort, type Term, type Value, sameValue } from '@dpllt/core';
import { LAMBDA } from '../language/lambda.js';
import { partsOf } from '../language/sorts.js';
import type { Axiom } from '../matching/axiom.js';
import { Checker, type Finding } from '../models/checker.js';
import { closeBodies, complete } from '../models/completion.js';
import { generalize } from '../models/generalize.js';
import { Macros, functionsIn } from '../models/macros.js';
import { Oracle } from '../models/oracle.js';
import { finiteSorts } from '../models/universes.js';
import { Witnesses } from '../models/witnesses.js';
import type { Definition } from '../rules/definitions.js';
import type { Ages } from './ages.js';
import type { Instances } from './instances.js';
import { Snapshot } from './snapshot.js';
import type { Inventory, Survey } from './survey.js';

const COUNTEREXAMPLES_PER_AXIOM = 8;
/** The oracle is made anew when its store has this many terms. */
const MAX_ORACLE_TERMS = 300_000;
const EFFORT_FOR_TERMINATION = 2000;

/**
 * Model-based instantiation (Ge and de Moura): completes the candidate to a total model, and checks each axiom in it. A
 * counterexample gives an instance. This is the only way to `sat` for an axiom that is not written out.
 */
export class ModelCheck {
  /** Why the latest check could not show that its model is one. */
  doubt = '';
  private rounds = 0;
  private oracle: Oracle;
  private readonly macros: Macros;

  constructor(
    private readonly host: Host,
    private readonly inventory: Inventory,
    private readonly lemmas: Instances,
    private readonly ages: Ages,
  ) {
    this.oracle = new Oracle(() => host.subsolver());
    const isImpossible = (formula: Term): boolean =>
      this.oracle.solve(this.oracle.terms.adopt(formula), EFFORT_FOR_TERMINATION, host.budget).status === 'unsat';
    this.macros = new Macros(host.terms, isImpossible);
  }

  /** Whether the latest check left a question open that more effort might answer. */
  get lacksEffort(): boolean {
    return this.oracle.lacksEffort;
  }

  /** A model of all that is relevant. Failing that, it adds what instances it can. */
  run(survey: Survey, effort: number): Model | undefined {
    const { host, inventory } = this;
    const { relevancy, axioms } = survey;
    if (this.oracle.terms.size > MAX_ORACLE_TERMS) this.oracle = new Oracle(() => host.subsolver());
    this.oracle.lacksEffort = false;
    const finite = finiteSorts(axioms, relevancy.relevant);
    const demands = (): number => axioms.length + survey.affirmed.length + survey.linear.length;
    const before = demands();
    for (const sort of finite) for (const term of this.hiddenMembers(sort, survey)) survey.include(term);
    if (demands() > before) finite.clear();
    const macros = this.macros.among(axioms);
    if (this.unfold(macros, relevancy.relevant)) return undefined;
    // A model is also asked about the terms of other stores, whose ids mean nothing to relevancy.
    const known = new Set(relevancy.binders);
    const assumed = (binder: Term, model: Model): Value =>
      binder.operator !== LAMBDA ? relevancy.truthOf(binder) : model.evaluate(inventory.meaningOf(binder).array);
    const decide = (binder: Term, model: Model): Value =>
      known.has(binder) ? assumed(binder, model) : binder.sort.defaultValue();
    const sketch = { assignment: relevancy, axioms, macros, finiteSorts: finite, decide, round: this.rounds };
    const model = complete(sketch, host.terms);
    const checker = new Checker(model, this.oracle, host.budget, effort);
    model.forget();
    model.decide = (binder) => (known.has(binder) ? assumed(binder, model) : checker.valueOfBinder(binder));
    const doubtful = this.examine(
      axioms.filter((axiom) => !macros.has(axiom)),
      checker,
      model,
      survey,
    );
    this.rounds++;
    const functions = functionsIn(axioms.flatMap(({ rule }) => rule.conjuncts));
    const owned = functions.find((operator) => !host.isFree(operator));
    if (owned) this.doubt = `no model was found for quantifiers over ${owned}, which is a theory's symbol`;
    else if (doubtful?.recursion) this.doubt = `the recursion of ${doubtful.recursion.operator} was not shown to end`;
    else if (doubtful) this.doubt = `no model was found that satisfies ${doubtful.tally.name()}`;
    if (owned || doubtful) return undefined;
    closeBodies(model, functions, host.terms);
    model.forget();
    model.decide = decide;
    const broken = host.assertions().find((formula) => model.evaluate(formula) !== true);
    if (broken) this.doubt = `the completed model does not satisfy ${broken}`;
    model.forget();
    model.decide = undefined;
    return broken ? undefined : model;
  }

  /** The terms for members that a model has whether or not they are relevant: its default, and those within other values. */
  private hiddenMembers(sort: Sort, { relevancy }: Survey): readonly Term[] {
    const all = this.inventory.termsOf(sort);
    const others = [...new Set(relevancy.relevant.map((term) => term.sort))].filter((other) => other !== sort);
    if (others.some((other) => partsOf(other).has(sort))) return all;
    const defaults = all.filter((term) => sameValue(relevancy.valueOf(term), sort.defaultValue()));
    return defaults.some(relevancy.has) ? [] : defaults.slice(0, 1);
  }

  /** A definition holds in the model only if it holds at the function's rows. Returns whether that took a new instance. */
  private unfold(macros: ReadonlyMap<Axiom, Definition>, relevant: readonly Term[]): boolean {
    const { lemmas, ages } = this;
    const byOperator = new Map([...macros].map((macro) => [macro[1].operator, macro]));
    const { count } = lemmas;
    for (const term of relevant) {
      const macro = byOperator.get(term.operator);
      if (macro)
        lemmas.instantiate(macro[0], macro[0].bindingFor(macro[1], term.args), ages.generationOf(term) + macro[0].step);
    }
    return lemmas.count > count;
  }

  /** Returns an axiom that is not shown to hold. The solver is asked only if trying values finds no counterexample. */
  private examine(axioms: readonly Axiom[], checker: Checker, model: Model, { relevancy }: Survey): Axiom | undefined {
    const { host, lemmas, ages } = this;
    const { inhabitantOf } = this.inventory;
    const scene = new Snapshot(relevancy, host, ages, inhabitantOf);
    const witnesses = new Witnesses(model, scene, host.terms, inhabitantOf);
    const instances: [Axiom, Term[]][] = [];
    const remains = (axiom: Axiom, { holds, counterexamples }: Finding): boolean => {
      for (const values of counterexamples) {
        const binding = witnesses.bindingOf(axiom, values);
        if (binding) instances.push([axiom, generalize(axiom, binding, model, scene.strict, host)]);
      }
      return !holds;
    };
    const probe = (axiom: Axiom): Finding =>
      checker.probe(axiom, (i) => witnesses.suggestionsFor(axiom, i), COUNTEREXAMPLES_PER_AXIOM);
    const add = (): boolean => {
      const generationOf = (axiom: Axiom, binding: Term[]): number =>
        Math.max(axiom.generation, ...binding.map(ages.generationOf)) + 1;
      return (
        instances
          .splice(0)
          .filter(([axiom, binding]) => lemmas.instantiate(axiom, binding, generationOf(axiom, binding))).length > 0
      );
    };
    let open = axioms.filter((axiom) => remains(axiom, probe(axiom)));
    if (!add())
      open = open.filter(
        (axiom) => instances.length >= COUNTEREXAMPLES_PER_AXIOM || remains(axiom, checker.ask(axiom)),
      );
    add();
    return open.find(({ recursion }) => recursion) ?? open.at(0);
  }
}
