import type { SatObserver } from '../driver.js';
import { isNegated, type Literal, literalOf, variableOf } from '../literal.js';
import { ClauseSimplifier } from '../simplify/simplifier.js';
import { SatSolver } from '../solver.js';
import { grown } from '../storage.js';
import { type Cnf, LITERALS_PER_POLL, MAX_VARIABLES, type Polling } from './dimacs.js';

export interface CnfSolverOptions {
  /** Different seeds search differently; the same seed always the same. */
  seed?: number;
  /** Whether to simplify the clauses and try local search along the way. On by default. */
  preprocess?: boolean;
  /** Receives a DRAT proof in text form, a line at a time with its line break. It must not call the solver. */
  proof?: (line: string) => void;
}

export interface SolveOptions {
  /** Literals that hold for this call only. */
  assumptions?: readonly number[];
  timeoutMs?: number;
  /** The conflicts that this call may spend: a budget that is the same on every machine. */
  maxConflicts?: number;
  /** Asked about once a millisecond. It must not call the solver. */
  shouldStop?: () => boolean;
}

export type SolveResult =
  /** `model[v - 1]` is `v` or `-v`. */
  | { readonly status: 'sat'; readonly model: number[] }
  /** Assumptions that contradict the clauses; if there are none, the clauses are unsatisfiable by themselves. */
  | { readonly status: 'unsat'; readonly core: number[] }
  | { readonly status: 'unknown'; readonly reason: 'timeout' | 'conflicts' | 'stopped' };

/** An incremental SAT solver on DIMACS literals: `3` is variable 3, and `-3` its negation. */
export class CnfSolver {
  /** @internal Solvers that were given the same clauses number their variables alike, and so can trade what they learn. */
  readonly solver: SatSolver;
  private variableCount = 0;
  /** The solver numbers only the variables in use. By DIMACS variable: the solver's variable plus 1, or 0. */
  private inner = new Int32Array(16);
  /** By the solver's variable. */
  private readonly outer: number[] = [];
  /** The assumptions of a search that can go on. */
  private paused: readonly Literal[] | undefined;
  /** What the proof callback threw. It waits until the solver is between two steps, and ends the proof. */
  private proofFailure: { error: unknown; isReported: boolean } | undefined;

  constructor({ seed = 0, preprocess = true, proof }: CnfSolverOptions = {}) {
    if (!Number.isInteger(seed)) throw new RangeError(`seed must be an integer, not ${seed}`);
    const simplifier = preprocess ? ClauseSimplifier : undefined;
    this.solver = new SatSolver({ seed, simplifier }, undefined, proof && this.dratWriter(proof));
  }

  /** Counts over all calls so far, among them `decisions`, `propagations`, `conflicts` and `restarts`. */
  get statistics(): Record<string, number> {
    return { ...this.solver.statistics };
  }

  addClause(literals: readonly number[]): void {
    const clause = this.importAll(literals);
    this.paused = undefined;
    this.solver.addClause(clause);
    this.reportProofFailure();
  }

  /** Adds what `parseDimacs` has read. If `poll` throws, only some of the clauses have been added. */
  addCnf({ variableCount, literals }: Cnf, { poll }: Polling = {}): void {
    if (variableCount !== 0) checkLiteral(variableCount);
    const used = new Uint8Array(variableCount + 1);
    for (let i = 0; i < literals.length; i++) {
      if (Math.abs(literals[i]) > variableCount) throw new RangeError(`${literals[i]} is past the variable count`);
      used[Math.abs(literals[i])] = 1;
    }
    if (literals.at(-1)) throw new RangeError('the last clause has no closing 0');
    // Encoders number related variables together, which is worth keeping.
    for (let variable = 1; variable <= variableCount; variable++) if (used[variable]) this.import(variable);
    this.variableCount = Math.max(this.variableCount, variableCount);
    this.paused = undefined;
    let clause: Literal[] = [];
    for (let i = 0; i < literals.length; i++) {
      if ((i + 1) % LITERALS_PER_POLL === 0) poll?.();
      if (literals[i] !== 0) clause.push(this.import(literals[i]));
      else {
        this.solver.addClause(clause);
        clause = [];
      }
    }
    this.reportProofFailure();
  }

  /** After `unknown`, a call with the same assumptions and no new clause goes on exactly where the last one stopped. */
  solve({
    assumptions = [],
    timeoutMs = Infinity,
    maxConflicts = Infinity,
    shouldStop,
  }: SolveOptions = {}): SolveResult {
    const { solver, paused } = this;
    checkBudget('timeoutMs', timeoutMs);
    checkBudget('maxConflicts', maxConflicts);
    const assumed = this.importAll(assumptions);
    if (paused?.length !== assumed.length || paused.some((literal, i) => literal !== assumed[i])) solver.start(assumed);

    const deadline = performance.now() + timeoutMs;
    let reason: 'timeout' | 'conflicts' | 'stopped' = 'conflicts';
    this.paused = undefined;
    const status = solver.search(() => {
      if (performance.now() >= deadline) reason = 'timeout';
      else if (this.proofFailure?.isReported === false || shouldStop?.()) reason = 'stopped';
      return reason !== 'conflicts';
    }, solver.statistics.conflicts + maxConflicts);
    this.reportProofFailure();

    if (status === 'sat') return { status, model: this.model() };
    if (status === 'unsat') return { status, core: solver.failedAssumptions().map((literal) => this.export(literal)) };
    this.paused = assumed;
    return { status: 'unknown', reason };
  }

  private model(): number[] {
    const model: number[] = [];
    for (let variable = 1; variable <= this.variableCount; variable++) {
      const isTrue = this.inner[variable] > 0 && this.solver.value(literalOf(this.inner[variable] - 1)) > 0;
      model.push(isTrue ? variable : -variable);
    }
    return model;
  }

  private dratWriter(write: (line: string) => void): SatObserver {
    const emit = (line: string, clause: readonly Literal[]): void => {
      if (this.proofFailure) return;
      for (const literal of clause) line += `${this.export(literal)} `;
      try {
        write(`${line}0\n`);
      } catch (error) {
        this.proofFailure = { error, isReported: false };
      }
    };
    return { learned: (clause) => emit('', clause), deleted: (clause) => emit('d ', clause) };
  }

  private reportProofFailure(): void {
    if (this.proofFailure?.isReported !== false) return;
    this.proofFailure.isReported = true;
    throw this.proofFailure.error;
  }

  private importAll(literals: readonly number[]): Literal[] {
    if (!Array.isArray(literals) && !ArrayBuffer.isView(literals)) throw new TypeError('expected an array of literals');
    const imported: Literal[] = [];
    for (let i = 0; i < literals.length; i++) checkLiteral(literals[i]);
    for (let i = 0; i < literals.length; i++) imported.push(this.import(literals[i]));
    return imported;
  }

  private import(literal: number): Literal {
    const variable = Math.abs(literal);
    if (variable >= this.inner.length) this.inner = grown(this.inner, 2 * variable);
    if (this.inner[variable] === 0) {
      this.inner[variable] = this.solver.newVariable() + 1;
      this.outer.push(variable);
      this.variableCount = Math.max(this.variableCount, variable);
    }
    return literalOf(this.inner[variable] - 1, literal < 0);
  }

  private export(literal: Literal): number {
    return isNegated(literal) ? -this.outer[variableOf(literal)] : this.outer[variableOf(literal)];
  }
}

function checkLiteral(literal: number): void {
  if (typeof literal !== 'number') throw new TypeError(`a literal is a number, not a ${typeof literal}`);
  if (!Number.isInteger(literal) || literal === 0)
    throw new RangeError(`a literal is a nonzero integer, not ${literal}`);
  if (Math.abs(literal) > MAX_VARIABLES) throw new RangeError(`${literal} is past the limit of ${MAX_VARIABLES}`);
}

function checkBudget(name: string, budget: number): void {
  if (typeof budget !== 'number' || !(budget >= 0)) throw new RangeError(`${name} must be 0 or more, not ${budget}`);
}
