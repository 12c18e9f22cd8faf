import {
  BOOL,
  type Batch,
  Budget,
  ITE,
  Model,
  Random,
  Rational,
  type Task,
  type Term,
  isUnknown,
  offerPause,
} from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import type { Domain } from '../../simplify/domains.js';
import { surveyOf } from '../../simplify/survey.js';
import { Annealer } from './anneal.js';
import { Compiler } from './compile.js';
import { guessDefinitions, isGuardedEquality } from './definitions.js';
import { ALL_INTEGERS, isSearchedFully } from './windows.js';

/** The search is for problems that compute at least this many integers, and this many for each of their few inputs. */
const MIN_RESULTS = 200;
const MIN_RESULTS_PER_INPUT = 8;
const MAX_INPUTS = 256;
/** It gets this many steps for each pair of inputs, and about this many nanoseconds at most. */
const STEPS_PER_PAIR = 100;
const MAX_COST = 5e9;
/** It runs alone for about as many nanoseconds as the main search needs to get started. After that they take turns. */
const HEAD_START_PER_TERM = 2e4;
const COST_PER_TURN = 1e6;

/**
 * Looks for a model of a problem that runs a long computation on a few inputs, as when the parameters of a termination
 * order are sought. The simplex would have a variable for each intermediate result, but to evaluate them all is cheaper
 * than one pivot. If it finds a model at once, it defines every unknown and returns true.
 */
export function* searchLocally(batch: Batch): Task<boolean> {
  const { assertions, terms } = batch;
  const survey = surveyOf(assertions);
  if (!survey) return false;
  const { all, domains } = survey;
  const unknowns = all.filter(isUnknown);
  if (!unknowns.every(batch.isFree)) return false;
  // Wide unknowns with many `ite`s are machine words, whose bugs do not lie near 0.
  const isNarrow = unknowns.every(
    (unknown) => unknown.sort === BOOL || isSearchedFully(domains.get(unknown) ?? ALL_INTEGERS),
  );
  const iteCount = isNarrow ? all.filter(({ operator, sort }) => operator === ITE && sort === INT).length : 0;
  const isPromising = (definitionCount: number): boolean => {
    const inputCount = unknowns.length - definitionCount;
    const neededResults = Math.max(MIN_RESULTS, MIN_RESULTS_PER_INPUT * inputCount);
    return inputCount <= MAX_INPUTS && definitionCount + iteCount >= neededResults;
  };
  if (!isPromising(assertions.filter(isGuardedEquality).length)) return false;
  const { values, served } = yield* guessDefinitions(batch);
  if (!isPromising(values.size)) return false;
  yield;
  const search = new LocalSearch(values, domains, batch);
  const task = search.find(assertions.filter((assertion) => !served.has(assertion)));
  while (search.spent < HEAD_START_PER_TERM * all.length && batch.isWhole) {
    const { done, value: model } = task.next();
    if (done && !model) return false;
    if (model) {
      for (const unknown of unknowns) batch.define(unknown, terms.value(model.evaluate(unknown), unknown.sort));
      batch.assertions = [];
      return true;
    }
    yield* offerPause(batch.budget);
  }
  search.detach();
  batch.offer(task);
  return false;
}

class LocalSearch {
  private readonly compiler: Compiler;
  private readonly random = new Random(0);
  private steps = 0;
  /** About how many nanoseconds its steps have taken. */
  spent = 0;
  private readonly assertions: readonly Term[];
  private budget: Budget;

  constructor(
    private readonly definitions: ReadonlyMap<Term, Term>,
    domains: ReadonlyMap<Term, Domain>,
    batch: Batch,
  ) {
    this.assertions = batch.assertions;
    this.budget = batch.budget;
    this.compiler = new Compiler(definitions, domains);
  }

  /** From now on it may outlast the check that began it, so it only pauses, and never times out. */
  detach(): void {
    this.budget = new Budget();
  }

  /** A model of all assertions, by exact evaluation. One that is not among the first goals joins them once it fails. */
  *find(firstGoals: readonly Term[]): Task<Model | undefined> {
    for (const goals = new Set(firstGoals); ;) {
      const model = yield* this.satisfy(goals);
      if (!model) return undefined;
      const violated = yield* model.violated(this.assertions, this.budget);
      if (violated.length === 0) return model;
      // Then a number has overflowed.
      if (violated.some((assertion) => goals.has(assertion))) return undefined;
      for (const assertion of violated) goals.add(assertion);
      // The exact evaluation costs as much as many steps.
      this.steps += STEPS_PER_PAIR * this.compiler.inputs.length;
    }
  }

  private *satisfy(goals: ReadonlySet<Term>): Task<Model | undefined> {
    const { compiler } = this;
    yield* compiler.compile([...goals], this.budget);
    const rows = new Set([...goals].map((goal) => compiler.violationOf(goal)));
    const { circuit, inputs } = compiler;
    if (inputs.length === 0) return undefined;
    const annealer = new Annealer(circuit, inputs, [...rows], this.random);
    const { cost } = annealer.run;
    const maxSteps = Math.min(STEPS_PER_PAIR * inputs.length ** 2, MAX_COST / cost);
    let found: readonly number[] | undefined;
    for (let turnEnd = this.spent + COST_PER_TURN; !found && this.steps++ < maxSteps; this.spent += cost) {
      found = annealer.step();
      if (this.spent < turnEnd) continue;
      turnEnd = this.spent + COST_PER_TURN;
      yield;
    }
    if (!found) return undefined;
    const model = new Model();
    inputs.forEach(({ unknown, isWire }, i) => {
      model.set(unknown.operator, [], isWire ? found[i] === 1 : Rational.of(found[i]));
    });
    for (const [unknown, value] of this.definitions) model.define(unknown, value);
    return model;
  }
}
