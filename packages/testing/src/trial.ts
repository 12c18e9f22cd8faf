import type { Verdict } from '@dpllt/checker';
import {
  type Language,
  LawError,
  type Literal,
  NOT,
  type Plugin,
  type SearchObserver,
  type Session,
  type Term,
  type TermStore,
  blindSpotsIn,
} from '@dpllt/core';
import type { Surroundings } from './bench-host.js';
import { Bench } from './bench.js';
import { rangeUnder } from './bounds.js';

export type Step =
  | { readonly kind: 'assert'; readonly formula: Term }
  | { readonly kind: 'check' | 'checkpoint' }
  /** Goes back this many checkpoints before the latest, or as far as there are any. */
  | { readonly kind: 'backtrack'; readonly distance: number };

/** Whether the literals are satisfiable together, by some simple and independent means. */
export type Oracle = (literals: readonly { readonly atom: Term; readonly holds: boolean }[]) => boolean;

/** Real solvers with the plugin in them. */
export interface Solvers {
  /** One in debug mode. */
  createSession(observer: SearchObserver): Session;
  /** Whether the formulas are satisfiable, by guessing and by a new solver without rewriting. */
  solveAfresh(formulas: readonly Term[]): boolean | undefined;
  /** The checker's verdict on the script's certificate, or why there is none. */
  certifyAndCheck(script: string): Verdict | { readonly status: 'omitted'; readonly reason: string };
}

export interface Subject {
  readonly solvers: Solvers;
  readonly plugin: Plugin;
  readonly oracle: Oracle | undefined;
  readonly terms: TermStore;
  /** The generated atoms: the only ones that the oracle is asked about. */
  readonly atoms: ReadonlySet<Term>;
}

/** A solve that takes longer has no verdict, so that a theory which never ends cannot hang the test. */
const LIMITS = { maxSteps: 20_000 };

/**
 * One sequence of steps, played on two copies of a theory. One is called directly. The other sits in a real solver,
 * which solves the same literals at every check: that brings in lemmas, final checks, rewriting and models.
 */
export class Trial {
  /** What was done, for the replay. */
  readonly log: string[] = [];
  /** The formulas that were found satisfiable, those that were not, and the clauses that the theory gave the solver. */
  readonly satisfied: (readonly Term[])[] = [];
  readonly refuted: (readonly Term[])[] = [];
  readonly lemmas: (readonly Term[])[] = [];
  /** What only the theory itself could vouch for. */
  readonly unchecked = new Set<string>();

  private readonly solver: Session;
  private readonly surroundings: Surroundings;

  constructor(readonly subject: Subject) {
    const { plugin, terms, solvers } = subject;
    let formulaOf: (literal: Literal) => Term;
    this.solver = solvers.createSession({
      started: (reader) => (formulaOf = reader),
      theoryClause: (clause, theory) => {
        if (theory !== plugin.name) return;
        const lemma = clause.map((literal) => terms.adopt(formulaOf(literal)));
        this.lemmas.push(lemma);
        this.noteBlindSpots(lemma);
      },
    });
    this.surroundings = {
      rangeUnder: (formulas, term) => rangeUnder(formulas, term, this.solver.plugins, terms),
      subsolver: () => this.solver.spawn(),
    };
  }

  get language(): Language {
    return this.solver.language;
  }

  /** Throws what the theory throws, or a `PluginError` for a broken law. */
  play(steps: readonly Step[]): void {
    const isSatisfiable = (formulas: readonly Term[]): boolean => this.isSatisfiable(formulas) === true;
    const bench = new Bench(this.subject.terms, this.subject.plugin, { ...this.surroundings, isSatisfiable });
    if (!bench.check()) return;
    bench.checkpoint();
    for (const step of steps) {
      if (step.kind === 'backtrack') {
        this.backtrack(bench, Math.max(0, bench.depth - 1 - step.distance));
      } else if (!(step.kind === 'assert' ? this.assert(bench, step.formula) : this.check(bench))) {
        this.log.push(`${this.log.pop()}  ; conflict`);
        this.refuted.push(bench.host.assertions());
        this.backtrack(bench, bench.depth - 1);
      } else if (step.kind === 'checkpoint') {
        this.log.push(`checkpoint ${bench.depth}`);
        bench.checkpoint();
      }
    }
  }

  private assert(bench: Bench, formula: Term): boolean {
    this.log.push(`assert ${formula}`);
    const literal = bench.offer(formula);
    if (literal !== undefined) return bench.assert(literal);
    this.log.pop();
    return true;
  }

  private backtrack(bench: Bench, position: number): void {
    this.log.push(position === 0 ? 'backtrack to the start' : `backtrack to ${position}`);
    bench.backtrack(position);
  }

  private check(bench: Bench): boolean {
    this.log.push('check');
    if (!bench.check()) return false;
    const { name } = this.subject.plugin;
    const formulas = bench.host.assertions();
    const shown = `{${formulas.join(', ')}}`;
    if (bench.isDecisive && this.isRefutedAfresh(formulas)) {
      throw new LawError(name, 'backtracking restores', `check() accepts ${shown}, which a new theory refutes`);
    }
    const outcome = this.solver.check(formulas, LIMITS);
    if (outcome.status === 'unknown') {
      this.unchecked.add(`answers that were unknown: ${outcome.reason}`);
      return true;
    }
    (outcome.status === 'sat' ? this.satisfied : this.refuted).push(formulas);
    if (this.isSatisfiable(formulas) === (outcome.status === 'unsat')) {
      const judge = this.subject.oracle ? 'the oracle' : 'a second opinion without rewriting';
      throw new LawError(
        name,
        'answers are right',
        `the solver finds ${shown} ${outcome.status}, but ${judge} does not`,
      );
    }
    return true;
  }

  private isRefutedAfresh(formulas: readonly Term[]): boolean {
    const twin = new Bench(this.subject.terms, this.subject.plugin, this.surroundings);
    return !twin.assertAll(formulas) || !twin.check();
  }

  /** By the oracle if it knows the atoms, and otherwise by guessing and by the theory itself in a new solver. */
  isSatisfiable(formulas: readonly Term[]): boolean | undefined {
    const { oracle, solvers } = this.subject;
    this.noteBlindSpots(formulas);
    if (!this.isForOracle(formulas)) return solvers.solveAfresh(formulas);
    return oracle!(formulas.map((formula) => ({ atom: atomOf(formula), holds: formula.operator !== NOT })));
  }

  private isForOracle(formulas: readonly Term[]): boolean {
    const { oracle, atoms } = this.subject;
    return oracle !== undefined && formulas.every((formula) => atoms.has(atomOf(formula)));
  }

  private noteBlindSpots(formulas: readonly Term[]): void {
    if (this.isForOracle(formulas)) return;
    for (const spot of blindSpotsIn(formulas, [this.subject.plugin])) this.unchecked.add(spot);
  }
}

function atomOf(formula: Term): Term {
  return formula.operator === NOT ? formula.args[0] : formula;
}
