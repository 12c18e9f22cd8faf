import type { Host, Model, Term } from '@dpllt/core';
import { expansionOf } from '../matching/expansion.js';
import type { Axiom } from '../matching/axiom.js';
import { FALLBACKS, Harvest, MATCHING } from '../matching/harvest.js';
import { Confinement, SizeLimit, SmallModels } from '../models/sizes.js';
import { Ages } from './ages.js';
import { Instances } from './instances.js';
import { LinearQuantifiers } from './linear.js';
import { ModelCheck } from './model-check.js';
import type { Refiner } from './refiner.js';
import { Snapshot } from './snapshot.js';
import { Inventory, type Survey } from './survey.js';

/** An axiom is written out at once if that takes few instances, and once matching has run dry if it takes more. */
const SMALL_EXPANSION = 200;
const LARGE_EXPANSION = 50_000;

/** A round adds this many instances at most, and one more for every few relevant terms. */
const INSTANCES_PER_ROUND = 100;
const TERMS_PER_INSTANCE = 10;

/** Beyond these a check gives up, so that a matching loop ends even without a time limit. */
const MAX_COST = 200;
const MAX_INSTANCES = 150_000;
const MAX_MODEL_CHECKS = 400;

/** For one question about a model. */
const EFFORT = 1000;
/** The search for small models first runs after this much work, and gets a share of it. Work is counted in terms. */
const FIRST_TURN = 6000;
const WORK_PER_EFFORT = 40;
const WORK_PER_ROUND = 100;
/** Where calls are unfolded, the search can lose itself in one deep branch, so its decisions count as work too. */
const WORK_PER_DECISION = 4;
const LAST_EFFORT = 20_000;

/** What one check has done so far. */
class Course {
  rounds = 0;
  modelChecks = 0;
  work = 0;
  nextTurn = FIRST_TURN;
  /** The cost of the cheapest instance in the latest round. */
  cost = 0;

  constructor(
    readonly assumptions: unknown,
    readonly firstInstance: number,
    /** A check either is a search for a small model, or has one running beside it. */
    readonly small: Confinement | SmallModels,
  ) {}
}

/**
 * Decides what to do about the quantifiers in each final check. A true one gets witnesses. A false one is decided if it
 * is linear arithmetic, written out if its variables have few values, and otherwise instantiated: by matching while that
 * yields, and then from a model that fails it.
 */
export class Instantiation implements Refiner {
  private readonly ages = new Ages();
  private readonly lemmas: Instances;
  private readonly inventory: Inventory;
  private readonly linear: LinearQuantifiers;
  private readonly modelCheck: ModelCheck;
  /** By axiom: the limit at which writing it out has failed. */
  private readonly tooLarge = new Map<Axiom, number>();
  private current: Course | undefined = undefined;
  private survey!: Survey;
  private readonly counts = { rounds: 0, modelChecks: 0 };

  constructor(
    private readonly host: Host,
    announced: readonly Term[],
  ) {
    this.lemmas = new Instances(host, this.ages);
    this.inventory = new Inventory(host, announced, this.ages, this.lemmas);
    this.linear = new LinearQuantifiers(host, this.lemmas, this.inventory.skolems);
    this.modelCheck = new ModelCheck(host, this.inventory, this.lemmas, this.ages);
  }

  refine(): void {
    const { host, lemmas, course } = this;
    const { small } = course;
    const { count } = lemmas;
    if (small instanceof SmallModels && course.work >= course.nextTurn) {
      small.advance(course.work / WORK_PER_EFFORT);
      course.nextTurn = 2 * course.work;
    }
    if (small instanceof SmallModels && small.model) return;
    const survey = (this.survey = this.inventory.survey(
      host.assertions().concat(small instanceof Confinement ? small.consequences : []),
    ));
    if (lemmas.count > count) return;
    for (const quantifier of survey.affirmed) lemmas.skolemise(quantifier);
    this.expand(SMALL_EXPANSION);
    if (small instanceof Confinement) this.confine(small);
    if (lemmas.count > count) return;
    if (survey.axioms.length > 0) {
      this.counts.rounds++;
      course.work += WORK_PER_ROUND + survey.relevancy.relevant.length;
      // A model gets a look now and then, even if matching never runs dry.
      const isModelsTurn = ++course.rounds >= 16 && Number.isInteger(Math.log2(course.rounds));
      if (!isModelsTurn && this.match(false)) return;
      if (this.expand(LARGE_EXPANSION)) return;
    }
    if (lemmas.count === count) this.linear.decide(survey.linear);
  }

  conclude(): Model | undefined {
    const { host, lemmas, course, modelCheck, survey } = this;
    const { small } = course;
    if (small instanceof SmallModels && small.model) return unequipped(small.model);
    if (survey.axioms.length === 0) return undefined;
    const { count } = lemmas;
    if (course.modelChecks < MAX_MODEL_CHECKS && !this.isSpent) {
      this.counts.modelChecks++;
      course.modelChecks++;
      // Some guesses are made only in every other try.
      for (let tries = 0, effort = EFFORT; tries < 2 || (modelCheck.lacksEffort && lemmas.count === count); tries++) {
        const model = modelCheck.run(survey, effort);
        if (model) return model;
        if (tries === 0 && small instanceof SmallModels) this.match(true);
        if (lemmas.count > count) return undefined;
        if (tries > 0) effort *= 4;
      }
    } else if (this.match(true)) return undefined;
    if (small instanceof SmallModels) small.advance(Math.max(LAST_EFFORT, course.work / WORK_PER_EFFORT));
    if (small instanceof SmallModels && small.model) return unequipped(small.model);
    const busiest = lemmas.mostInstantiated().at(0);
    const isLoop = busiest && (this.isSpent || course.modelChecks >= MAX_MODEL_CHECKS);
    host.giveUp(
      isLoop
        ? `instantiation does not come to an end: ${busiest.count} instances of ${busiest.name()}`
        : modelCheck.doubt,
    );
    return undefined;
  }

  noteDecision(): void {
    if (this.current && this.lemmas.descents.size > 0) this.current.work += WORK_PER_DECISION;
  }

  statistics(): Record<string, number> {
    const { lemmas, counts } = this;
    // A script prints the name of a counter as a keyword.
    const wordsOf = (name: string): string => name.replace(/[^\w.!?+*<=>-]+/g, ' ').trim();
    const busiest = lemmas.mostInstantiated().map(({ name, count }) => [`instances of ${wordsOf(name())}`, count]);
    const own = { quantifierLemmas: lemmas.count, quantifierInstances: lemmas.instanceCount };
    return {
      ...own,
      quantifierRounds: counts.rounds,
      quantifierModelChecks: counts.modelChecks,
      ...Object.fromEntries(busiest),
    };
  }

  private get course(): Course {
    const { host } = this;
    if (this.current?.assumptions !== host.assumptions()) {
      const limit = host.assertions().find(({ operator }) => operator instanceof SizeLimit);
      const before = this.current?.small;
      const kept = before instanceof Confinement && before.atom === limit ? before : undefined;
      const small = limit
        ? (kept ?? new Confinement(limit, (limit.operator as SizeLimit).size))
        : new SmallModels(host);
      this.current = new Course(host.assumptions(), this.lemmas.instanceCount, small);
    }
    return this.current;
  }

  private get isSpent(): boolean {
    const { course } = this;
    return course.cost > MAX_COST || this.lemmas.instanceCount - course.firstInstance > MAX_INSTANCES;
  }

  private expand(limit: number): boolean {
    const { host, lemmas, tooLarge, survey } = this;
    const { count } = lemmas;
    for (const axiom of survey.axioms) {
      if (axiom.isExpanded || (tooLarge.get(axiom) ?? 0) >= limit) continue;
      const bindings = expansionOf(axiom, limit, host.terms, host.budget);
      for (const binding of bindings ?? []) lemmas.instantiate(axiom, binding, axiom.generation + 1);
      if (bindings) axiom.isExpanded = true;
      else tooLarge.set(axiom, limit);
    }
    return lemmas.count > count;
  }

  private confine(confinement: Confinement): void {
    const { host, lemmas, survey } = this;
    for (const objection of confinement.objectionsTo(survey.relevancy, survey.axioms, lemmas.descents, host)) {
      lemmas.define(host.terms.implies(confinement.atom, objection), confinement.consequences);
    }
  }

  /** The fallbacks join in only while matching yields, or `atAnyCost`. Returns whether it has added a lemma. */
  private match(atAnyCost: boolean): boolean {
    const { host, lemmas, course, survey, ages } = this;
    const { relevancy, axioms } = survey;
    const scene = new Snapshot(relevancy, host, ages, this.inventory.inhabitantOf);
    const isConfined = course.small instanceof Confinement;
    const { count } = lemmas;
    for (let ceiling = course.cost + 3; !this.isSpent; ceiling *= 2) {
      const harvest = new Harvest(scene, host.terms, host.budget, ceiling, isConfined);
      harvest.gather(axioms, MATCHING);
      const isDry = harvest.results().length === 0;
      if (!isConfined && (atAnyCost || !isDry)) for (const method of FALLBACKS) harvest.gather(axioms, method);
      const matches = harvest.results().slice(0, INSTANCES_PER_ROUND + relevancy.relevant.length / TERMS_PER_INSTANCE);
      for (const { axiom, binding, generation } of matches) lemmas.instantiate(axiom, binding, generation);
      if (matches.length > 0) course.cost = matches[0].cost;
      if (lemmas.count > count) return true;
      if (matches.length > 0) ceiling /= 2;
      else if (!harvest.isCut) break;
      else if (ceiling > MAX_COST) course.cost = ceiling;
    }
    return false;
  }
}

/** The session that takes the model over gives it the means to decide quantifiers, once it has looked at it. */
function unequipped(model: Model): Model {
  model.decide = undefined;
  return model;
}
