import type { Literal } from '@dpllt/sat';
import { type Budget, type Task, finish, offerPause, resuming } from '../budget.js';
import { Engine, type Shortcut } from '../engine/engine.js';
import { ASSUMED } from '../engine/liveness.js';
import { Mender } from '../model/mender.js';
import { Preprocessor } from '../simplify/preprocessor.js';
import type { Term } from '../terms/term.js';
import { Layers } from './layers.js';
import type { Outcome, SessionOptions, Setting } from './strategy.js';
import { type Query, type Verdict, Verifier } from './verifier.js';

/** Rebuilding costs about as much as the live part is large, so it waits until the dead part is larger, by this much. */
const TOLERATED_DEAD_VARIABLES = { ifDecided: 64, ifDormant: 256 };

/** To make a guard false takes the search back to level 0, so dormant ones wait until they are this many. */
const TOLERATED_GUARDS = 64;

/** The atoms of earlier assumptions are likely to come again. They are let go when they have doubled, and grown by this much. */
const TOLERATED_ASSUMED_VARIABLES = 32;

export interface Manner {
  readonly patience?: number;
  /** Any model will do, and evaluation alone can confirm it. */
  readonly mayMend?: boolean;
}

/**
 * All that a session derives from its assertions: their simplified forms, the clauses, the theories, what the search
 * has learned, the last model. It can be thrown away and made again at any time. What a pop leaves behind in it is garbage.
 */
export class Workspace<Label> {
  /** Whether a search has run to its end here before. */
  hasSearched = false;
  /** How long it has searched, in turns of about a millisecond. */
  turns = 0;
  /** The name of its strategy, if that can be outgrown. */
  special: string | undefined = undefined;

  private readonly preprocessor: Preprocessor | undefined;
  private readonly layers: Layers<Label>;
  private readonly verifier: Verifier;
  private engine: Engine | undefined = undefined;
  /** The guards that have been popped, and are not false yet. */
  private readonly retired: Literal[] = [];
  private maxAssumedVariables = TOLERATED_ASSUMED_VARIABLES;
  private hasDeadQuantifiers = false;
  private isPreparing = false;

  /** If it `isWhole`, its first query has no guards or assumptions, and may be simplified as if it were the last. */
  constructor(
    private readonly setting: Setting,
    private readonly options: SessionOptions,
    private readonly outgrown: ReadonlySet<string>,
    private readonly isWhole: boolean,
  ) {
    this.preprocessor = options.simplify === false ? undefined : new Preprocessor(setting);
    this.layers = new Layers(setting.terms, this.preprocessor);
    this.verifier = new Verifier(
      setting.terms,
      new Mender(setting.plugins),
      this.preprocessor,
      options.decideQuantified,
    );
  }

  /** False after an exception that left work half done. */
  get isIntact(): boolean {
    return !this.isPreparing && this.engine?.isIntact !== false;
  }

  get hasGarbage(): boolean {
    return this.engine !== undefined && this.engine.encoder.liveness.deadCount > 0;
  }

  /** Whether starting afresh would pay. A quantified atom is so costly to satisfy that one dead one is too many. */
  get isMostlyGarbage(): boolean {
    if (!this.engine) return false;
    const { deadCount, makesDormant } = this.engine.encoder.liveness;
    const tolerance = TOLERATED_DEAD_VARIABLES[makesDormant ? 'ifDormant' : 'ifDecided'];
    return this.hasDeadQuantifiers || 2 * deadCount > this.engine.sat.variableCount + tolerance;
  }

  /** Whether it was simplified for a problem that has changed since. */
  isOutdated({ assertions, assumptions }: Query): boolean {
    return (
      this.preprocessor?.isCommitted === true && (assertions.length > this.layers.covered || assumptions.length > 0)
    );
  }

  /** Drops the scopes deeper than `depth`, which leaves so many assertions. Returns whether it had encoded any of them. */
  popTo(depth: number, assertionCount: number): boolean {
    const { layers } = this;
    const wasEncoded = layers.depth > depth;
    while (layers.depth > depth) {
      const { encoder } = this.engine!;
      encoder.liveness.close(layers.depth);
      this.hasDeadQuantifiers ||= encoder.hasQuantifiers;
      for (const guard of layers.pop()) this.retired.push(guard);
    }
    this.verifier.truncate(assertionCount);
    return wasEncoded;
  }

  /** Takes back the decisions of the last search. */
  settle(): void {
    this.engine?.rewind();
  }

  /** The last model, if it still fits. */
  recall(query: Query, budget: Budget): Task<Outcome<Label> | undefined> {
    return this.verifier.reuse(query, budget);
  }

  /** Undefined if the search takes more than `patience` turns. A later call can go on with it. */
  *check(
    query: Query<Label>,
    budget: Budget,
    { patience = Infinity, mayMend }: Manner = {},
  ): Task<Outcome<Label> | undefined> {
    this.isPreparing = true;
    yield* this.layers.extend(query.assertions, this.isWhole && !this.engine, budget);
    const assumed = yield* this.layers.simplifyEach(query.assumptions, budget);
    if (!this.engine) yield* offerPause(budget);
    const engine = (this.engine ??= this.createEngine(assumed, budget));
    engine.budget = budget;
    const literals = yield* this.prepare(engine, assumed);
    this.isPreparing = false;
    if (budget.onSearch && !engine.observer) {
      budget.onSearch({
        sat: engine.sat,
        premises: engine.question.assumptions(),
        wantsCore: engine.question.wantsCore,
        isCommitted: this.preprocessor?.isCommitted === true,
        formulas: engine.question.formulas,
        definitions: this.preprocessor?.definitions ?? new Map(),
        formulaOf: (literal) => engine.encoder.formulaOf(literal),
      });
    }

    let mended: Verdict | undefined;
    const graft: Shortcut = (valueOf) => (mended = finish(this.verifier.graft(query, budget, valueOf))) !== undefined;
    engine.shortcut = mayMend ? graft : undefined;

    const guesses = this.preprocessor?.guesses;
    const lastTurn = this.turns + patience;
    const shouldStop = (): boolean => ++this.turns > lastTurn || guesses?.advance() === true;
    for (;;) {
      const status = yield* resuming(budget, () => engine.search(shouldStop));
      if (status === 'stopped') {
        if (this.turns > lastTurn) return undefined;
        const verdict = yield* this.verifier.confirm(guesses!.take(), query, budget);
        if (verdict) return verdict;
        continue;
      }
      guesses?.clear();
      this.hasSearched = true;
      if (status === 'unsat') return this.refutation(literals, engine);
      if (mended) return mended;
      if (engine.doubt !== undefined) return { status: 'unknown', reason: engine.doubt };
      return yield* this.verifier.verify(engine, query);
    }
  }

  statistics(): Record<string, number>[] {
    return this.engine?.statistics() ?? [];
  }

  private createEngine(assumed: readonly Term[], budget: Budget): Engine {
    const { chooseStrategy, observer } = this.options;
    const { plugins } = this.setting;
    const strategy = chooseStrategy?.(this.layers.formulas().concat(assumed), this.outgrown, plugins);
    this.special = strategy?.special;
    return new Engine(this.setting, strategy ?? { theories: plugins }, budget, observer);
  }

  /** Encodes what is new, and starts the search. Returns the literals of the assumptions. */
  private *prepare(engine: Engine, assumed: readonly Term[]): Task<Literal[]> {
    const { layers, retired } = this;
    const formulas = (): Term[] => layers.formulas().concat(assumed);
    engine.question = { formulas, assumptions: () => [], wantsCore: true };
    if (retired.length > (layers.levels.length > 0 && engine.encoder.liveness.makesDormant ? TOLERATED_GUARDS : 0)) {
      for (const guard of retired.splice(0)) engine.retire(guard);
    }
    yield* layers.encode(engine);
    const literals = assumed.length > 0 ? yield* this.encodeAssumptions(engine, assumed) : [];
    const levels = layers.levels.concat(literals);
    let flat: Literal[] | undefined;
    const wantsCore = literals.length > 0 || layers.labels.size > 0;
    engine.question = { formulas, assumptions: () => (flat ??= levels.flat()), wantsCore };
    engine.start(levels);
    return literals;
  }

  private *encodeAssumptions(engine: Engine, assumed: readonly Term[]): Task<Literal[]> {
    const { encoder } = engine;
    const { liveness } = encoder;
    const isCrowded = liveness.sizeAt(ASSUMED) > this.maxAssumedVariables;
    if (isCrowded) liveness.close(ASSUMED);
    liveness.depth = ASSUMED;
    const literals = assumed.map((formula) => encoder.literalOf(formula));
    for (const literal of literals) encoder.need(literal);
    yield* resuming(engine.budget, () => engine.flush());
    liveness.depth = this.layers.depth;
    if (isCrowded) this.maxAssumedVariables = 2 * liveness.sizeAt(ASSUMED) + TOLERATED_ASSUMED_VARIABLES;
    return literals;
  }

  private refutation(assumed: readonly Literal[], { sat }: Engine): Outcome<Label> {
    const { labels } = this.layers;
    const failed = new Set(sat.failedAssumptions());
    // Guards are made in the order of their assertions.
    const guards = [...failed].filter((literal) => labels.has(literal)).sort((a, b) => a - b);
    return {
      status: 'unsat',
      labels: guards.map((guard) => labels.get(guard)!),
      assumptions: assumed.flatMap((literal, position) => (failed.delete(literal) ? [position] : [])),
    };
  }
}
