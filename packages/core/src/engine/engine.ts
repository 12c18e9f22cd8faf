import { type Assumption, type Driver, type Literal, SatSolver, literalOf, negate, variableOf } from '@dpllt/sat';
import { type Budget, Interrupt } from '../budget.js';
import { checkSolutions } from '../debug/solutions.js';
import type { Model } from '../model/model.js';
import type { Sort } from '../terms/sort.js';
import type { Setting, Strategy } from '../session/strategy.js';
import type { TermStore } from '../terms/store.js';
import { type Term, isUnknown } from '../terms/term.js';
import type { Value } from '../terms/value.js';
import { PluginError } from '../theory/plugin.js';
import type { Core, Host, Theory } from '../theory/theory.js';
import { Candidate, isTabled } from './candidate.js';
import { Combination } from './combination.js';
import { type Audience, Encoder } from './encoder.js';
import type { SearchObserver } from './observer.js';
import { Roster } from './roster.js';
import { Seat } from './seat.js';

type Clause = readonly Literal[];

/** A check, as the theories may ask about it. */
export interface Question {
  readonly formulas: () => readonly Term[];
  readonly assumptions: () => readonly Literal[];
  readonly wantsCore: boolean;
}

/** Given the values of the terms that the search knows, tells whether it has found a model in some other way. */
export type Shortcut = (valueOf: (term: Term) => Value | undefined) => boolean;

const NO_QUESTION: Question = { formulas: () => [], assumptions: () => [], wantsCore: false };

/** A set of seats is a bit mask, and one seat is the engine's own. */
const MAX_THEORIES = 30;

/** A final check may add lemmas that are already true, but not for ever. */
const MAX_IDLE_FINAL_CHECKS = 100;

/** The methods that an `Interrupt` may cut short. */
const REPEATABLE = ['check', 'finalCheck', 'checkModel', 'decide'];

const COMBINATION = { name: 'combination', create: (host: Host): Theory => new Combination(host) };

/**
 * DPLL(T): drives the theories from the SAT core's trail. Each literal goes to the theories that claimed its atom,
 * each decision level is a checkpoint in every theory, and each core comes back as a conflict clause.
 */
export class Engine implements Driver, Audience {
  readonly terms: TermStore;
  readonly sat: SatSolver;
  readonly encoder: Encoder;
  /** The values of terms, during and after a final check. */
  candidate: Candidate | undefined = undefined;
  /** Why a theory gave up in the latest final check. */
  doubt: string | undefined = undefined;
  /** The model is a subsolver's, and has nothing to do with the assignment. */
  isModelForeign = false;
  /** False once an exception has left a theory halfway through a call that cannot be repeated. */
  isIntact = true;

  /** What the running check is about. */
  question: Question = NO_QUESTION;
  /** Tried once, before the theories' values are first compared on every application. */
  shortcut: Shortcut | undefined = undefined;

  private readonly seats: Seat[];
  /** The seats that hear of every clause and literal, and those that steer the search, last first. */
  private listeners = 0;
  private readonly pilots: Seat[] = [];
  private checkedModel: Model | undefined = undefined;
  private readonly roster: Roster<Seat>;
  /** By variable: the seats that claimed it; the seat that propagated it; a suggested literal, or -1. */
  private readonly claimants: number[] = [];
  private readonly impliers: (Seat | undefined)[] = [];
  private readonly suggestions: Literal[] = [];
  /** The theories have seen the trail up to here. */
  private head = 0;
  /** A literal that a theory propagated although it is false. */
  private contradiction: { seat: Seat; literal: Literal } | undefined = undefined;
  /** How much of the trail and of the announced terms `revise` has seen, and the applications among those. */
  private revisedTrail = 0;
  private revisedTerms = 0;
  private readonly applications: Term[] = [];
  private hasApplications = false;
  private lemmaCount = 0;
  private openLemmaCount = 0;
  private idleFinalChecks = 0;
  private readonly counts = { theoryConflicts: 0, theoryPropagations: 0, finalChecks: 0 };
  /** The theory call in progress, to name in an error. */
  private callee: Seat | undefined = undefined;
  private method = '';

  constructor(
    readonly setting: Setting,
    strategy: Strategy,
    public budget: Budget,
    readonly observer: SearchObserver | undefined,
  ) {
    if (strategy.theories.length > MAX_THEORIES)
      throw new RangeError(`a solver takes at most ${MAX_THEORIES} theories`);
    this.terms = setting.terms;
    this.sat = new SatSolver(strategy.sat, this, observer);
    this.encoder = new Encoder(this.terms, this.sat, this, observer);
    observer?.started?.((literal) => this.encoder.formulaOf(literal));
    this.seats = [...strategy.theories, COMBINATION].map((plugin, i) => new Seat(this, plugin, 1 << i));
    this.roster = new Roster(this.seats);
    this.guarded(() => {
      for (const seat of this.seats) {
        this.enter(seat, 'create');
        seat.open(strategy.debug);
        const { steering } = seat.theory;
        if (steering?.noteClause) this.listeners |= seat.bit;
        if (steering?.decide || steering?.wantsRestart) this.pilots.unshift(seat);
      }
    });
    this.encoder.liveness.makesDormant = this.seats.every(({ theory }) => theory.releaseAtom);
  }

  get readsAll(): boolean {
    return this.listeners !== 0;
  }

  /** Completes the encoding of what has been asserted. After an `Interrupt`, call it again. */
  flush(): void {
    this.guarded(() => this.encoder.flush(this.budget));
  }

  /** Goes on with the search that `sat.start` began. After an `Interrupt`, call it again. It stops if
   * `shouldStop` says so, which is asked about every millisecond. */
  search(shouldStop: () => boolean): 'sat' | 'unsat' | 'stopped' {
    return this.guarded(() => {
      for (;;) {
        const status = this.sat.search(() => true);
        if (status !== 'paused') return status;
        if (shouldStop()) return 'stopped';
        this.budget.poll();
      }
    });
  }

  start(assumptions: readonly Assumption[]): void {
    this.guarded(() => {
      this.sat.start(assumptions);
      for (const variable of this.encoder.liveness.takeDormant()) {
        const claimants = this.claimants.at(variable) ?? 0;
        for (const seat of this.seats)
          if (seat.bit & claimants) this.enter(seat, 'releaseAtom').releaseAtom!(literalOf(variable));
      }
    });
    for (const seat of this.seats) seat.isChecked = false;
  }

  /** Makes a guard false for good. */
  retire(guard: Literal): void {
    this.guarded(() => this.sat.addClause([negate(guard)]));
  }

  /** Ends a search, and keeps only the levels of its assumptions. */
  rewind(): void {
    this.guarded(() => this.sat.cancel(this.sat.rootLevel));
  }

  /** After 'sat'. */
  model(): Model {
    const model = this.checkedModel ?? this.candidate!.toModel(this.encoder.announced);
    if (!this.isModelForeign) checkSolutions(this.seats, model, (term) => this.candidate!.valueOf(term));
    return model;
  }

  /** Whether the model is just the theories' solutions, so that `revise` can tell how it differs from the last one. */
  get hasPlainModel(): boolean {
    return !this.checkedModel && !this.encoder.hasQuantifiers;
  }

  /** After 'sat': turns the model of an earlier search, in which some `constants` have been changed since, into this one's.
   * It takes that list over, and returns the constants whose values it changed. */
  revise(model: Model, constants: Term[]): Term[] {
    const { sat, encoder, applications } = this;
    for (; this.revisedTerms < encoder.announced.length; this.revisedTerms++) {
      const term = encoder.announced[this.revisedTerms];
      if (isTabled(term)) (term.args.length === 0 ? constants : applications).push(term);
    }
    for (; this.revisedTrail < sat.trailSize; this.revisedTrail++) {
      const formula = encoder.formulaAt(variableOf(sat.trail[this.revisedTrail]));
      if (formula && isUnknown(formula)) constants.push(formula);
    }
    return this.candidate!.revise(model, constants, applications);
  }

  ownerOf(sort: Sort): Seat | undefined {
    return this.roster.ownerOf(sort);
  }

  truthOf(formula: Term): boolean | undefined {
    const literal = this.encoder.findLiteral(formula);
    const value = literal === undefined ? 0 : this.sat.value(literal);
    return value === 0 ? undefined : value > 0;
  }

  statistics(): Record<string, number>[] {
    const own = { ...this.sat.statistics, ...this.counts, theoryLemmas: this.lemmaCount };
    return [own, ...this.seats.map((seat) => ({ ...seat.theory.statistics?.() }))];
  }

  // What the SAT core calls.

  propagate(): Clause | undefined {
    const { sat, seats, claimants } = this;
    this.candidate = undefined;
    const left = this.conclude(undefined, undefined);
    if (left) return left;
    const end = sat.trailSize;
    while (this.head < end) {
      const literal = sat.trail[this.head++];
      const variable = variableOf(literal);
      const hearers = this.listeners | (variable < claimants.length ? claimants[variable] : 0);
      for (let rest = hearers; rest !== 0; rest &= rest - 1) {
        const seat = seats[31 - Math.clz32(rest & -rest)];
        seat.isChecked = false;
        const conflict = this.conclude(seat, this.enter(seat, 'assert').assert(literal));
        if (conflict) return conflict;
      }
    }
    // Unit propagation is cheaper than a check, so it sees new literals first.
    for (let i = 0; i < seats.length && sat.trailSize === end; i++) {
      const seat = seats[i];
      if (seat.isChecked) continue;
      const core = this.enter(seat, 'check').check();
      seat.isChecked = !core;
      const conflict = this.conclude(seat, core);
      if (conflict) return conflict;
      // A check may have woken an earlier theory, with a new atom or bound.
      i = -1;
    }
    return undefined;
  }

  finalCheck(): boolean | Clause {
    this.counts.finalChecks++;
    this.doubt = this.candidate = this.checkedModel = undefined;
    this.isModelForeign = false;
    const progress = this.progress();
    let idler: Seat | undefined;
    for (const method of ['finalCheck', 'checkModel'] as const) {
      for (const seat of this.roster.order) {
        this.candidate ??= new Candidate(
          this.roster,
          (formula) => this.truthOf(formula),
          (formula) => this.encoder.findLiteral(formula) !== undefined,
        );
        if (!seat.theory[method]) continue;
        if (seat.plugin === COMBINATION && this.takesShortcut()) return true;
        const { lemmaCount } = this;
        const theory = this.enter(seat, method);
        seat.isChecked = false;
        const conflict = this.conclude(
          seat,
          method === 'finalCheck' ? theory.finalCheck!() : this.askAboutModel(theory),
        );
        if (conflict || this.progress() > progress) {
          this.idleFinalChecks = 0;
          return conflict ?? false;
        }
        if (this.lemmaCount > lemmaCount) idler ??= seat;
        // A final check may change its theory's values.
        if (method === 'finalCheck' && this.candidate.hasRead(seat)) this.candidate = undefined;
      }
      if (idler || this.doubt !== undefined) break;
    }
    this.idleFinalChecks = idler ? this.idleFinalChecks + 1 : 0;
    if (this.idleFinalChecks < MAX_IDLE_FINAL_CHECKS) return !idler;
    throw new PluginError(idler!.name, 'finalCheck() makes no progress: it keeps adding lemmas that are already true');
  }

  explain(literal: Literal): Clause {
    return this.explanation(this.impliers[variableOf(literal)]!, literal);
  }

  openLevel(): void {
    for (const seat of this.seats) seat.tokens.push(this.enter(seat, 'checkpoint').checkpoint());
    this.callee = undefined;
  }

  backtrack(level: number): void {
    for (const seat of this.seats) {
      const { tokens } = seat;
      if (tokens.length <= level) continue;
      while (tokens.length > level + 1) tokens.pop();
      this.enter(seat, 'backtrack').backtrack(tokens.pop());
      seat.isChecked = false;
    }
    this.head = Math.min(this.head, this.sat.trailSize);
    this.revisedTrail = Math.min(this.revisedTrail, this.sat.trailSize);
    this.callee = this.contradiction = undefined;
  }

  choosePhase(preferred: Literal): Literal {
    const variable = variableOf(preferred);
    const isTracked = variable < this.claimants.length;
    const suggestion = isTracked ? this.suggestions[variable] : -1;
    if (suggestion >= 0) {
      this.suggestions[variable] = -1;
      return suggestion;
    }
    for (let rest = this.listeners | (isTracked ? this.claimants[variable] : 0); rest !== 0; rest &= rest - 1) {
      const seat = this.seats[31 - Math.clz32(rest & -rest)];
      if (!seat.theory.choosePhase) continue;
      const choice = this.enter(seat, 'choosePhase').choosePhase!(preferred);
      this.callee = undefined;
      if (choice !== preferred) return negate(preferred);
    }
    return preferred;
  }

  decide(depth: number): Literal | 'again' | undefined {
    for (const pilot of this.pilots) {
      if (!pilot.theory.steering!.decide) continue;
      const progress = this.progress() + this.lemmaCount;
      const wish = this.enter(pilot, 'decide').steering!.decide!(depth);
      this.callee = undefined;
      if (wish === 'again' || this.progress() + this.lemmaCount > progress || this.contradiction) {
        pilot.isChecked = false;
        return 'again';
      }
      if (wish === undefined) continue;
      if (this.sat.value(wish) !== 0)
        throw new PluginError(pilot.name, `decide() returned ${wish}, not an open literal`);
      this.sat.freeze(variableOf(wish));
      return wish;
    }
    return undefined;
  }

  wantsRestart(isDue: boolean): boolean {
    for (const pilot of this.pilots) {
      if (!pilot.theory.steering!.wantsRestart) continue;
      const answer = this.enter(pilot, 'wantsRestart').steering!.wantsRestart!(isDue);
      this.callee = undefined;
      if (answer !== isDue) return answer;
    }
    return isDue;
  }

  // What the encoder calls.

  announceTerm(term: Term): void {
    this.roster.meet(term.sort);
    this.hasApplications ||= term.args.length > 0 && isTabled(term);
    for (const seat of this.seats) {
      this.enter(seat, 'register').register?.(term);
      seat.isChecked = false;
    }
    this.callee = undefined;
  }

  announceAtom(atom: Term, literal: Literal): boolean {
    this.hasApplications ||= atom.args.length > 0 && isTabled(atom);
    let isClaimed = false;
    for (const seat of this.seats) {
      seat.isChecked = false;
      if (!this.enter(seat, 'claim').claim(atom, literal)) continue;
      this.subscribe(seat, literal);
      isClaimed = true;
    }
    this.callee = undefined;
    return isClaimed;
  }

  announceClause(clause: readonly Literal[]): void {
    if (this.listeners === 0) return;
    // A theory's call to `watch` brings clauses too, and that call goes on afterwards.
    const { callee, method } = this;
    for (const seat of this.seats)
      if (seat.bit & this.listeners) this.enter(seat, 'noteClause').steering!.noteClause!(clause);
    this.callee = callee;
    this.method = method;
  }

  takesIte(term: Term): boolean {
    const owner = this.ownerOf(term.sort);
    const answer = owner !== undefined && this.enter(owner, 'takesIte').takesIte?.(term) === true;
    this.callee = undefined;
    return answer;
  }

  // What the seats call.

  addDefinition(seat: Seat, clause: Clause): void {
    this.openLemmaCount++;
    this.observer?.theoryClause?.(clause, seat.name, 'lemma');
    this.sat.addClause(clause);
  }

  subscribe(seat: Seat, literal: Literal): void {
    this.claimants[this.track(literal)] |= seat.bit;
    this.sat.freeze(variableOf(literal));
    seat.isChecked = false;
  }

  imply(seat: Seat, literal: Literal): void {
    const value = this.sat.value(literal);
    if (value < 0) this.contradiction ??= { seat, literal };
    if (value !== 0) return;
    this.impliers[this.track(literal)] = seat;
    this.counts.theoryPropagations++;
    this.sat.imply(literal);
    this.observer?.theoryPropagated?.(literal, seat.name, this.sat.level);
  }

  addLemma(seat: Seat, clause: Clause, isRemovable: boolean): void {
    this.lemmaCount++;
    if (!clause.some((literal) => this.sat.value(literal) > 0)) this.openLemmaCount++;
    this.observer?.theoryClause?.(clause, seat.name, 'lemma');
    if (isRemovable) return this.sat.addClause(clause, true);
    // Most lemmas are about their first literal, and matter only once it is false.
    if (clause.length > 2) this.sat.addGoal(clause.slice(1), negate(clause[0]));
    this.encoder.addClause(clause);
    const subject = clause.length > 1 ? this.encoder.formulaAt(variableOf(clause[0])) : undefined;
    for (let i = 1; i < clause.length; i++) this.encoder.liveness.tie(subject, clause[i]);
  }

  suggestPhase(literal: Literal, isUrgent: boolean): void {
    this.suggestions[this.track(literal)] = literal;
    this.sat.setPhase(literal);
    if (this.sat.isDormant(variableOf(literal)))
      this.encoder.liveness.keep(this.encoder.formulaAt(variableOf(literal))!);
    if (isUrgent) this.sat.bump(variableOf(literal));
  }

  private takesShortcut(): boolean {
    const { shortcut, encoder, candidate } = this;
    this.shortcut = this.callee = undefined;
    if (!shortcut || !this.hasApplications || this.doubt !== undefined || encoder.hasQuantifiers) return false;
    return shortcut((term) => (term.value !== undefined || encoder.knows(term) ? candidate!.valueOf(term) : undefined));
  }

  private askAboutModel(theory: Theory): undefined {
    const other = theory.checkModel!(() => (this.checkedModel ??= this.candidate!.toModel(this.encoder.announced)));
    if (!other) return;
    this.checkedModel = other;
    this.isModelForeign = true;
  }

  /** Makes room for the literal's variable, and returns it. */
  private track(literal: Literal): number {
    while (this.claimants.length <= variableOf(literal)) {
      this.claimants.push(0);
      this.impliers.push(undefined);
      this.suggestions.push(-1);
    }
    return variableOf(literal);
  }

  /** Grows with everything that changes what the search does next. */
  private progress(): number {
    const { sat, encoder } = this;
    return sat.variableCount + sat.trailSize + this.openLemmaCount + encoder.neededCount + encoder.liveness.revivals;
  }

  private enter(seat: Seat, method: string): Theory {
    this.callee = seat;
    this.method = method;
    return seat.theory;
  }

  /** Ends a theory call: returns the conflict that it found, if any, and announces the atoms that it made. */
  private conclude(seat: Seat | undefined, core: Core | void): Clause | undefined {
    const { contradiction } = this;
    let conflict: Clause | undefined;
    if (core) conflict = seat!.clauseFrom(core, 'core');
    else if (contradiction) conflict = this.explanation(contradiction.seat, contradiction.literal);
    if (conflict) this.counts.theoryConflicts++;
    this.callee = this.contradiction = undefined;
    // After a conflict the new atoms wait for the backjump, so that no theory meets them in a contradictory state.
    if (!conflict && this.encoder.hasWork) this.encoder.flush();
    return conflict;
  }

  private explanation(seat: Seat, literal: Literal): Clause {
    const clause = seat.clauseFrom(this.enter(seat, 'explain').explain!(literal), 'explanation', literal);
    this.callee = undefined;
    return clause;
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const { callee, method } = this;
      const isRepeatable = !callee || REPEATABLE.includes(method);
      if (!(error instanceof Interrupt && isRepeatable)) this.isIntact = false;
      throw callee ? callee.blame(error, method) : error;
    } finally {
      this.callee = undefined;
    }
  }
}
