import { type Literal, negate } from '@dpllt/sat';
import { type Budget, Interrupt } from '../budget.js';
import { Monitor, expectTheory } from '../debug/monitor.js';
import { Undetermined } from '../model/model.js';
import { Rational } from '../numbers/rational.js';
import type { Strategy } from '../session/strategy.js';
import type { Operator } from '../terms/operator.js';
import { BOOL } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import { type Term, isConnective } from '../terms/term.js';
import type { Value } from '../terms/value.js';
import type { Bounds } from '../theory/bounds.js';
import type { Subsolver } from '../theory/subsolver.js';
import { PluginError } from '../theory/plugin.js';
import { type Host, Outgrown, type Solution, type Theory } from '../theory/theory.js';
import type { Engine } from './engine.js';
import type { TheoryClauseKind } from './observer.js';

/** A theory's place in the engine: its host, and what the engine keeps about it. */
export class Seat implements Host {
  readonly name: string;
  readonly terms: TermStore;
  theory!: Theory;
  /** The checkpoint from the end of each decision level but the current one. */
  readonly tokens: unknown[] = [];
  isChecked = false;

  constructor(
    private readonly engine: Engine,
    readonly plugin: Strategy['theories'][number],
    /** The seat's bit in a set of seats. */
    readonly bit: number,
  ) {
    this.name = plugin.name;
    this.terms = engine.terms;
  }

  /** Makes the theory, which may use its host at once. */
  open(debug: Strategy['debug']): void {
    const create = (host: Host): Theory => this.plugin.create(host);
    if (!debug) {
      this.theory = expectTheory(this.name, create(this));
      return;
    }
    const { sat } = this.engine;
    this.theory = new Monitor(this.name, create, this, {
      positionOf: (literal) => sat.trail.subarray(0, sat.trailSize).indexOf(literal),
      isSatisfiable: (formulas) => debug.isSatisfiable(formulas, this.name),
    });
  }

  get budget(): Budget {
    return this.engine.budget;
  }

  literalOf(formula: Term): Literal {
    const { encoder } = this.engine;
    const literal = encoder.literalOf(this.ownFormula(formula));
    if (isConnective(encoder.formulaOf(literal & ~1))) encoder.needBothWays(literal);
    return literal;
  }

  formulaOf(literal: Literal): Term {
    return this.engine.encoder.formulaOf(this.checked(literal));
  }

  watch(formula: Term): Literal {
    const proxy = this.engine.encoder.proxyOf(this.ownFormula(formula));
    this.engine.subscribe(this, proxy);
    return proxy;
  }

  newLiteral(describe: (literal: Literal) => Term): Literal {
    return this.engine.encoder.bareLiteral(describe);
  }

  addDefinition(clause: readonly Literal[]): void {
    for (let i = 0; i < clause.length; i++) this.checked(clause[i]);
    this.engine.addDefinition(this, clause);
  }

  truthOf(literal: Literal): boolean | undefined {
    const value = this.engine.sat.value(literal);
    return value === 0 ? undefined : value > 0;
  }

  isNeeded(literal: Literal): boolean {
    return this.engine.encoder.isNeeded(literal);
  }

  propagate(literal: Literal): void {
    if (!this.theory.explain) throw new PluginError(this.name, 'a theory that propagates needs explain()');
    this.engine.imply(this, this.checked(literal));
  }

  addLemma(clause: readonly Literal[], options?: { readonly removable?: boolean }): void {
    for (const literal of clause) this.checked(literal);
    this.engine.addLemma(this, clause, options?.removable ?? false);
  }

  suggestPhase(literal: Literal, soon = false): void {
    this.engine.suggestPhase(this.checked(literal), soon);
  }

  valueOf(term: Term): Value {
    const { candidate } = this.engine;
    if (!candidate) throw new PluginError(this.name, 'valueOf() is only for finalCheck() and solution()');
    return candidate.valueOf(this.terms.adopt(term));
  }

  watchBounds(term: Term, onChange?: () => void): Bounds {
    const owner = this.engine.ownerOf(term.sort);
    if (!(term.sort.defaultValue() instanceof Rational) || !owner) {
      throw new PluginError(this.name, `${term} is not a number, so it has no bounds`);
    }
    if (!owner.theory.provideBounds) throw new Outgrown(`the theory '${owner.name}' keeps no bounds`);
    return owner.theory.provideBounds(this.terms.adopt(term), () => {
      this.isChecked = false;
      try {
        onChange?.();
      } catch (error) {
        throw this.blame(error, 'onChange');
      }
    });
  }

  assertions(): readonly Term[] {
    return this.engine.question.formulas();
  }

  isFree(operator: Operator): boolean {
    return (
      operator.isUninterpreted && !this.engine.setting.plugins.some(({ operators }) => operators?.includes(operator))
    );
  }

  assumptions(): readonly Literal[] {
    return this.engine.question.assumptions();
  }

  wantsCore(): boolean {
    return this.engine.question.wantsCore;
  }

  simplify(term: Term): Term {
    return this.engine.setting.simplify(term);
  }

  invert(atom: Term, variable: Term): Term[] {
    return this.engine.setting.plugins.flatMap((plugin) => plugin.invert?.(atom, variable, this.terms) ?? []);
  }

  subsolver(): Subsolver {
    return this.engine.setting.spawn();
  }

  giveUp(reason: string): void {
    this.engine.doubt ??= reason;
  }

  /** Theories ask for each other's solutions, so this call answers for its own errors. */
  solution(): Solution {
    try {
      return this.theory.solution();
    } catch (error) {
      throw this.blame(error, 'solution');
    }
  }

  /** The clause that says the `premises`, which must be true, imply `conclusion`, or contradict each other. */
  clauseFrom(premises: readonly Literal[], kind: TheoryClauseKind, conclusion?: Literal): Literal[] {
    const { sat, observer } = this.engine;
    // A Set, or the `true` of a careless arrow function, would pass for the empty core, and so for unsat.
    if (typeof premises?.length !== 'number') {
      throw new PluginError(this.name, `its ${kind} is ${premises}, not an array of literals`);
    }
    const clause = conclusion === undefined ? [] : [conclusion];
    for (let i = 0; i < premises.length; i++) {
      const premise = premises[i];
      if (sat.value(premise) !== 1 || premise === conclusion) {
        const fault = premise === conclusion ? 'is the literal to be explained' : 'is not true';
        throw new PluginError(this.name, `its ${kind} holds ${this.formulaOf(premise)}, which ${fault}`);
      }
      clause.push(negate(premise));
    }
    observer?.theoryClause?.(clause, this.name, kind);
    return clause;
  }

  /** What to throw for an error that came out of one of the theory's methods. */
  blame(error: unknown, method: string): unknown {
    if ([Interrupt, Outgrown, PluginError, Undetermined].some((kind) => error instanceof kind)) return error;
    const message = error instanceof Error ? error.message : String(error);
    return new PluginError(this.name, `${method}() threw: ${message}`, { cause: error });
  }

  private checked(literal: Literal): Literal {
    if (literal === (literal | 0) && literal >= 0 && literal < 2 * this.engine.sat.variableCount) return literal;
    throw new PluginError(
      this.name,
      `${literal} is not a literal: literals come from claim(), literalOf() and negate()`,
    );
  }

  private ownFormula(formula: Term): Term {
    if (formula.sort !== BOOL) throw new PluginError(this.name, `${formula} is not a formula, so it has no literal`);
    return this.terms.adopt(formula);
  }
}
