import { BOOL, type Batch, ITE, Model, Random, Rational, type Task, type Term, isUnknown, resuming } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import type { Domain } from '../../simplify/domains.js';
import type { Survey } from '../../simplify/survey.js';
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

/**
 * Looks for a model of a problem that runs a long computation on a few inputs, as when the parameters of a termination
 * order are sought. The simplex would have a variable for each intermediate result, but to evaluate them all is cheaper
 * than one pivot. If it finds a model, it defines every unknown and returns true.
 */
export function* searchLocally(batch: Batch, { all, domains }: Survey): Task<boolean> {
  const { assertions, terms } = batch;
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
  const model = yield* search.find(assertions.filter((assertion) => !served.has(assertion)));
  if (!model) return false;
  for (const unknown of unknowns) batch.define(unknown, terms.value(model.evaluate(unknown), unknown.sort));
  batch.assertions = [];
  return true;
}

class LocalSearch {
  private readonly compiler: Compiler;
  private readonly random = new Random(0);
  private steps = 0;

  constructor(
    private readonly definitions: ReadonlyMap<Term, Term>,
    domains: ReadonlyMap<Term, Domain>,
    private readonly batch: Batch,
  ) {
    this.compiler = new Compiler(definitions, domains);
  }

  /** A model of all assertions, by exact evaluation. One that is not among the first goals joins them once it fails. */
  *find(firstGoals: readonly Term[]): Task<Model | undefined> {
    for (const goals = new Set(firstGoals); ;) {
      const model = yield* this.satisfy(goals);
      if (!model) return undefined;
      const violated = yield* model.violated(this.batch.assertions, this.batch.budget);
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
    const { budget } = this.batch;
    yield* compiler.compile([...goals], budget);
    const rows = new Set([...goals].map((goal) => compiler.violationOf(goal)));
    const { circuit, inputs } = compiler;
    if (inputs.length === 0) return undefined;
    const annealer = new Annealer(circuit, inputs, [...rows], this.random);
    const { cost } = annealer.run;
    const maxSteps = Math.min(STEPS_PER_PAIR * inputs.length ** 2, MAX_COST / cost);
    const found = yield* resuming(budget, () => {
      while (this.steps++ < maxSteps) {
        const values = annealer.step();
        if (values) return values;
        budget.poll(cost / 1000);
      }
      return undefined;
    });
    if (!found) return undefined;
    const model = new Model();
    inputs.forEach(({ unknown, isWire }, i) => {
      model.set(unknown.operator, [], isWire ? found[i] === 1 : Rational.of(found[i]));
    });
    for (const [unknown, value] of this.definitions) model.define(unknown, value);
    return model;
  }
}
