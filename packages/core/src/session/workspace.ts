import type { Literal } from '@dpllt/sat';
import { type Budget, type Task, offerPause, resuming } from '../budget.js';
import { Engine } from '../engine/engine.js';
import { type Model, Undetermined } from '../model/model.js';
import { Preprocessor } from '../simplify/preprocessor.js';
import { BOOL } from '../terms/sort.js';
import type { Term } from '../terms/term.js';
import type { Outcome, SessionOptions, Setting } from './strategy.js';

export interface Assertion<Label> {
  readonly formula: Term;
  readonly label: Label | undefined;
  /** How many scopes were open when it was made. */
  readonly depth: number;
}

/** Assertions of one scope that were simplified together. Each guard is a constant that every check assumes. */
interface Layer<Label> {
  readonly depth: number;
  /** The position of its first assertion, and the number of definitions and of live variables before it. */
  readonly start: number;
  readonly definitionCount: number;
  liveVariables: number;
  /** Guards the conjuncts; the outermost scope needs none. */
  readonly guard: Term | undefined;
  readonly conjuncts: readonly Term[];
  readonly labelled: readonly { readonly label: Label; readonly guard: Term; readonly formula: Term }[];
}

/** Rebuilding costs about as much as the live part is large, so it waits until the dead part is larger, by this much. */
const TOLERATED_DEAD_VARIABLES = 64;

/**
 * All that a session derives from its assertions: their simplified forms, the clauses, the theories, what the search
 * has learned. It can be thrown away and made again at any time. A scope is a guard on its clauses; popping it
 * falsifies the guard, and leaves its atoms behind as garbage.
 */
export class Workspace<Label> {
  /** Whether a check has run to its search here before. */
  hasSearched = false;
  /** The name of its strategy, if that can be outgrown. */
  special: string | undefined = undefined;

  private readonly preprocessor: Preprocessor | undefined;
  private engine: Engine | undefined = undefined;
  private readonly layers: Layer<Label>[] = [];
  /** How many assertions the layers cover. */
  private covered = 0;
  /** The guards that have been popped since the last check. */
  private readonly retired: Term[] = [];
  private deadVariables = 0;
  private hasDeadQuantifiers = false;
  private isPreparing = false;

  constructor(
    private readonly setting: Setting,
    private readonly options: SessionOptions,
    private readonly habits: { readonly outgrown: ReadonlySet<string>; readonly mayCommit: boolean },
  ) {
    if (options.simplify === false) return;
    this.preprocessor = new Preprocessor(setting);
  }

  /** False after an exception that left work half done. */
  get isIntact(): boolean {
    return !this.isPreparing && this.engine?.isIntact !== false;
  }

  get hasGarbage(): boolean {
    return this.deadVariables > 0;
  }

  /** Whether starting afresh would pay. A quantified atom is so costly to satisfy that one dead one is too many. */
  get isMostlyGarbage(): boolean {
    return this.hasDeadQuantifiers || this.deadVariables > this.liveVariables() + TOLERATED_DEAD_VARIABLES;
  }

  /** Whether it was simplified for a problem that has changed since. */
  isOutdated(assertionCount: number, assumptionCount: number): boolean {
    return this.preprocessor?.isCommitted === true && (assertionCount > this.covered || assumptionCount > 0);
  }

  /** Drops the scopes deeper than `depth`, and returns whether it had seen any of them. */
  popTo(depth: number): boolean {
    const { layers } = this;
    const count = layers.length;
    while (layers.length > 0 && layers.at(-1)!.depth > depth) {
      const layer = layers.pop()!;
      const { encoder, sat } = this.engine!;
      for (const guard of guardsOf(layer)) this.retired.push(guard);
      this.preprocessor?.dropDefinitions(layer.definitionCount);
      this.covered = layer.start;
      this.deadVariables = sat.variableCount - layer.liveVariables;
      this.hasDeadQuantifiers ||= encoder.hasQuantifiers;
    }
    return layers.length < count;
  }

  *check(assertions: readonly Assertion<Label>[], assumptions: readonly Term[], budget: Budget): Task<Outcome<Label>> {
    this.isPreparing = true;
    const newLayers = yield* this.simplify(assertions, assumptions.length === 0, budget);
    const assumed = yield* this.simplifyEach(assumptions, budget);
    if (!this.engine) yield* offerPause(budget);
    const engine = (this.engine ??= this.createEngine(assumed, budget));
    const { encoder } = engine;
    engine.budget = budget;
    let everything: Literal[] = [];
    engine.question = {
      formulas: () => this.formulas().concat(assumed),
      assumptions: () => everything,
      wantsCore: assumed.length > 0 || this.layers.some(({ labelled }) => labelled.length > 0),
    };
    engine.rewind();
    for (const guard of this.retired.splice(0)) engine.retire(guard);
    for (const layer of newLayers) yield* this.encode(layer, engine);
    const guards = this.layers.flatMap(guardsOf).map((guard) => encoder.literalOf(guard));
    const literals = assumed.map((formula) => encoder.literalOf(formula));
    for (const literal of literals) encoder.need(literal);
    yield* resuming(budget, () => engine.flush());
    this.isPreparing = false;

    everything = guards.concat(literals);
    engine.start(everything);
    const originals = (): Term[] => assertions.map(({ formula }) => formula).concat(assumptions);
    const guesses = this.preprocessor?.guesses;
    let status;
    while ((status = yield* resuming(budget, () => engine.search(() => guesses?.advance() === true))) === 'stopped') {
      const model = guesses!.take();
      if ((yield* model.violated(originals(), budget)).length === 0) return { status: 'sat', model };
    }
    guesses?.clear();
    this.hasSearched = true;
    const outcome =
      status === 'unsat'
        ? this.refutation(literals, engine)
        : yield* this.solution(assertions, assumptions, assumed, engine);
    engine.rewind();
    return outcome;
  }

  private *solution(
    assertions: readonly Assertion<Label>[],
    assumptions: readonly Term[],
    assumed: readonly Term[],
    engine: Engine,
  ): Task<Outcome<Label>> {
    if (engine.doubt !== undefined) return { status: 'unknown', reason: engine.doubt };
    const model = engine.model();
    for (const [unknown, definition] of this.preprocessor?.definitions ?? []) model.define(unknown, definition);
    const originals = assertions.map(({ formula }) => formula).concat(assumptions);
    const violated = yield* this.findViolated(model, originals, assumed, engine);
    if (violated) return { status: 'unknown', reason: `the theories' model does not satisfy ${violated}` };
    model.forget();
    model.decide = this.options.decideQuantified;
    return { status: 'sat', model };
  }

  statistics(): Record<string, number>[] {
    return this.engine?.statistics() ?? [];
  }

  private liveVariables(): number {
    return (this.engine?.sat.variableCount ?? 0) - this.deadVariables;
  }

  private formulas(): Term[] {
    return this.layers.flatMap((layer) => layer.conjuncts.concat(layer.labelled.map(({ formula }) => formula)));
  }

  private createEngine(assumed: readonly Term[], budget: Budget): Engine {
    const { chooseStrategy, observer } = this.options;
    const { plugins } = this.setting;
    const strategy = chooseStrategy?.(this.formulas().concat(assumed), this.habits.outgrown, plugins);
    this.special = strategy?.special;
    return new Engine(this.setting, strategy ?? { theories: plugins }, budget, observer);
  }

  /** Makes layers of the assertions that have none, and returns them. */
  private *simplify(assertions: readonly Assertion<Label>[], isAll: boolean, budget: Budget): Task<Layer<Label>[]> {
    const { preprocessor, layers } = this;
    const { terms } = this.setting;
    const firstNew = layers.length;
    while (this.covered < assertions.length) {
      const start = this.covered;
      const { depth } = assertions[start];
      while (assertions[this.covered]?.depth === depth) this.covered++;
      const batch = assertions.slice(start, this.covered);
      const plain = batch.filter(({ label }) => label === undefined).map(({ formula }) => formula);
      const tracked = batch.filter(({ label }) => label !== undefined);
      const isWhole =
        isAll && depth === 0 && plain.length === assertions.length && !this.engine && this.habits.mayCommit;
      const definitionCount = preprocessor?.definitions.size ?? 0;
      const conjuncts = preprocessor ? yield* preprocessor.simplifyAssertions(plain, isWhole, budget) : plain;
      const trackedFormulas = tracked.map(({ formula }) => formula);
      const labelled = (yield* this.simplifyEach(trackedFormulas, budget)).map((formula, i) => ({
        label: tracked[i].label!,
        guard: terms.fresh(guardName(tracked[i].label), BOOL),
        formula,
      }));
      const guard = depth === 0 ? undefined : terms.fresh('scope', BOOL);
      layers.push({ depth, start, definitionCount, liveVariables: 0, guard, conjuncts, labelled });
    }
    return layers.slice(firstNew);
  }

  private *simplifyEach(formulas: readonly Term[], budget: Budget): Task<readonly Term[]> {
    return this.preprocessor && formulas.length > 0
      ? yield* this.preprocessor.simplifyEach(formulas, budget)
      : formulas;
  }

  private *encode(layer: Layer<Label>, engine: Engine): Task<void> {
    const { encoder, budget } = engine;
    layer.liveVariables = this.liveVariables();
    let done = 0;
    yield* resuming(budget, () => {
      while (done < layer.conjuncts.length) {
        encoder.assert(layer.conjuncts[done++], layer.guard);
        budget.poll(2);
      }
    });
    for (const { formula, guard } of layer.labelled) encoder.assert(formula, guard);
    for (const guard of guardsOf(layer)) encoder.literalOf(guard);
    yield* resuming(budget, () => engine.flush());
  }

  private refutation(assumed: readonly Literal[], { sat, encoder }: Engine): Outcome<Label> {
    const failed = new Set(sat.failedAssumptions());
    const used = this.layers.flatMap(({ labelled }) =>
      labelled.filter(({ guard }) => failed.has(encoder.literalOf(guard))),
    );
    return {
      status: 'unsat',
      labels: used.map(({ label }) => label),
      assumptions: assumed.flatMap((literal, position) => (failed.delete(literal) ? [position] : [])),
    };
  }

  /**
   * No model leaves unchecked. Evaluation cannot decide a quantifier, though: then it is the simplified formulas
   * that are evaluated, with their quantified atoms as the search left them.
   */
  private *findViolated(
    model: Model,
    originals: readonly Term[],
    assumed: readonly Term[],
    engine: Engine,
  ): Task<Term | undefined> {
    try {
      return (yield* model.violated(originals, engine.budget))[0];
    } catch (error) {
      if (!(error instanceof Undetermined)) throw error;
    }
    if (engine.isModelForeign) return undefined;
    model.decide = (formula, self) =>
      engine.truthOf(formula) ?? this.options.decideQuantified?.(formula, self, engine.budget);
    return (yield* model.violated(this.formulas().concat(assumed), engine.budget))[0];
  }
}

/** A trace is easier to read if a guard is called after its assertion. */
function guardName(label: unknown): string {
  const name = typeof label === 'string' ? label : (label as { name?: string } | null)?.name;
  return `named.${name ?? ''}`;
}

function guardsOf({ guard, labelled }: Layer<unknown>): Term[] {
  const names = labelled.map((entry) => entry.guard);
  return guard ? [guard, ...names] : names;
}
