import { BOOL, type Law, LawError, NOT, Operator, type Plugin, type Sort, type Term, TermStore } from '@dpllt/core';
import { expectResult } from '@dpllt/core';
import { Random } from '@dpllt/sat';
import { checkLanguage } from './language.js';
import { checkCertificates, checkRejections } from './rule.js';
import { type Oracle, type Solvers, type Step, type Subject, Trial } from './trial.js';

/** What a generator of atoms works with. Its choices follow from the seed. */
export interface AtomSource {
  readonly terms: TermStore;
  /** An integer from `least` to `most`, both included. */
  integer(least: number, most: number): number;
  pick<T>(choices: readonly T[]): T;
  /** The unknown of this name and sort. */
  constant(name: string, sort: Sort): Term;
}

export interface ConformanceOptions {
  /** Makes a random atom. Draw on few constants, so that the atoms conflict often. */
  atom(source: AtomSource): Term;
  /** Without it, the theory is only compared with new copies of itself, and with its operators' `evaluate`. */
  readonly oracle?: Oracle;
  /** Default 1. */
  readonly seed?: number;
  /** The number of sequences; default 100. */
  readonly runs?: number;
  /** False is for a plugin that no script uses: nothing is printed and read again, and so nothing is certified. */
  readonly language?: boolean;
}

/** How much a passing test has seen. With no conflicts or no solutions, the generator needs work. */
export interface ConformanceReport {
  readonly conflicts: number;
  readonly solutions: number;
  /** What neither the oracle nor guessed values could test, so that a fault there may have passed. */
  readonly unchecked: readonly string[];
}

/** A theory failed the test. The message holds the fault and the replay. */
export class ConformanceError extends Error {
  override readonly name = 'ConformanceError';
  /** The law that was broken; undefined if the theory threw. */
  readonly law: Law | undefined;

  constructor(
    cause: unknown,
    /** The shortest sequence of calls found that shows the fault; empty for a fault in the language or the rule. */
    readonly replay: readonly string[],
    seed: number,
  ) {
    const fault = cause instanceof Error ? cause.message : String(cause);
    const steps = replay.length > 0 ? [`replay (seed ${seed}):`, ...replay.map((line) => `  ${line}`)] : [];
    super([fault, ...steps].join('\n'), { cause });
    this.law = lawOf(cause);
  }
}

const ATOMS_PER_RUN = 10;
const STEPS_PER_RUN = 40;
const MAX_DRAWS = 100;
/** So many of the sequences also test the language and the rule. */
const REVIEWED_RUNS = 8;

/** Plays the random sequences, and throws a `ConformanceError` with the shortest form of the first that fails. */
export function testConformance(plugin: Plugin, options: ConformanceOptions, solvers: Solvers): ConformanceReport {
  const { oracle, seed = 1, runs = 100, language = true } = options;
  const random = new Random(seed);
  const report = { conflicts: 0, solutions: 0 };
  const unchecked = new Set<string>(language ? [] : ['its language, and its lemmas in certificates']);
  const reviewed: Trial[] = [];
  for (let run = 0; run < runs; run++) {
    const source = createSource(random, plugin);
    const atoms = Array.from({ length: ATOMS_PER_RUN }, () => drawAtom(options, source));
    const subject = { solvers, plugin, oracle, terms: source.terms, atoms: new Set(atoms) };
    const steps = Array.from({ length: STEPS_PER_RUN }, () => drawStep(atoms, source));
    const result = attempt(subject, steps);
    if ('fault' in result) {
      const { fault, trial } = shrink(subject, steps, result);
      throw new ConformanceError(fault, trial.log, seed);
    }
    const { trial } = result;
    report.conflicts += trial.refuted.length;
    report.solutions += trial.satisfied.length;
    for (const spot of trial.unchecked) unchecked.add(spot);
    if (run < REVIEWED_RUNS) reviewed.push(trial);
  }
  // These come last, since each takes for granted what the ones before it have tested.
  for (const review of language ? [checkLanguage, checkRejections, checkCertificates] : [checkRejections]) {
    try {
      for (const trial of reviewed) review(trial);
    } catch (fault) {
      throw new ConformanceError(fault, [], seed);
    }
  }
  for (const trial of reviewed) for (const spot of trial.unchecked) unchecked.add(spot);
  return { ...report, unchecked: [...unchecked].sort() };
}

function createSource(random: Random, plugin: Plugin): AtomSource {
  const terms = new TermStore();
  terms.onEvaluated = (...application) => expectResult(...application, [plugin]);
  const constants: Term[] = [];
  const integer = (least: number, most: number): number => least + random.below(most - least + 1);
  const constant = (name: string, sort: Sort): Term => {
    const known = constants.find((each) => each.operator.name === name && each.sort === sort);
    return known ?? constants[constants.push(terms.apply(new Operator(name, { range: sort }))) - 1];
  };
  return { terms, integer, constant, pick: (choices) => choices[integer(0, choices.length - 1)] };
}

/** An atom over values alone has been folded to true or false, which no oracle expects: it is drawn again. */
function drawAtom(options: ConformanceOptions, source: AtomSource): Term {
  for (let draw = 0; draw < MAX_DRAWS; draw++) {
    const formula = source.terms.adopt(options.atom(source));
    if (formula.sort !== BOOL) throw new TypeError(`the generator made ${formula}, which is not a formula`);
    if (formula.value === undefined) return formula.operator === NOT ? formula.args[0] : formula;
  }
  throw new TypeError('the generator makes only true and false: its atoms need unknowns, from constant()');
}

function drawStep(atoms: readonly Term[], { terms, integer, pick }: AtomSource): Step {
  const roll = integer(0, 9);
  if (roll < 6) return { kind: 'assert', formula: integer(0, 2) === 0 ? terms.not(pick(atoms)) : pick(atoms) };
  return roll < 9 ? { kind: roll < 7 ? 'check' : 'checkpoint' } : { kind: 'backtrack', distance: integer(0, 2) };
}

interface Failure {
  readonly trial: Trial;
  readonly fault: unknown;
}

function attempt(subject: Subject, steps: readonly Step[]): Failure | { readonly trial: Trial } {
  const trial = new Trial(subject);
  try {
    trial.play(steps);
    return { trial };
  } catch (fault) {
    return { trial, fault };
  }
}

function lawOf(fault: unknown): Law | undefined {
  return fault instanceof LawError ? fault.law : undefined;
}

/** Drops steps, in ever shorter stretches, for as long as the same law fails. */
function shrink(subject: Subject, failing: readonly Step[], first: Failure): Failure {
  let [steps, failure] = [failing, first];
  for (const width of [16, 8, 4, 2, 1, 1]) {
    for (let start = steps.length - width; start >= 0; start -= width) {
      const shorter = steps.toSpliced(start, width);
      const result = attempt(subject, shorter);
      if ('fault' in result && lawOf(result.fault) === lawOf(failure.fault)) [steps, failure] = [shorter, result];
    }
  }
  return failure;
}
