import { LawError, NOT, type Plugin, type Session, type Term, type TermStore } from '@dpllt/core';
import { createSession, solveAfresh } from '@dpllt/solver/strategy';
import { Bench } from './bench.js';

export type Step =
  | { readonly kind: 'assert'; readonly formula: Term }
  | { readonly kind: 'check' | 'checkpoint' }
  /** Goes back this many checkpoints before the latest, or as far as there are any. */
  | { readonly kind: 'backtrack'; readonly distance: number };

/** Whether the literals are satisfiable together, by some simple and independent means. */
export type Oracle = (literals: readonly { readonly atom: Term; readonly holds: boolean }[]) => boolean;

export interface Subject {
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
  conflicts = 0;
  solutions = 0;

  private readonly solver: Session;

  constructor(private readonly subject: Subject) {
    this.solver = createSession({ theories: [subject.plugin], debug: true });
  }

  /** Throws what the theory throws, or a `PluginError` for a broken law. */
  play(steps: readonly Step[]): void {
    const bench = new Bench(
      this.subject.terms,
      this.subject.plugin,
      (formulas) => this.isSatisfiable(formulas) === true,
    );
    if (!bench.check()) return;
    bench.checkpoint();
    for (const step of steps) {
      if (step.kind === 'backtrack') {
        this.backtrack(bench, Math.max(0, bench.depth - 1 - step.distance));
      } else if (!(step.kind === 'assert' ? this.assert(bench, step.formula) : this.check(bench))) {
        this.log.push(`${this.log.pop()}  ; conflict`);
        this.conflicts++;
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
    const formulas = bench.formulas();
    const shown = `{${formulas.join(', ')}}`;
    if (bench.isDecisive && this.isRefutedAfresh(formulas)) {
      throw new LawError(name, 'backtracking restores', `check() accepts ${shown}, which a new theory refutes`);
    }
    const outcome = this.solver.check(formulas, LIMITS);
    if (outcome.status === 'unknown') return true;
    if (outcome.status === 'sat') this.solutions++;
    else this.conflicts++;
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
    const twin = new Bench(this.subject.terms, this.subject.plugin);
    const isAccepted = (formula: Term): boolean => {
      const literal = twin.offer(formula);
      return literal === undefined || twin.assert(literal);
    };
    return !formulas.every(isAccepted) || !twin.check();
  }

  /** By the oracle if it knows the atoms, and otherwise by guessing and by the theory itself in a new solver. */
  private isSatisfiable(formulas: readonly Term[]): boolean | undefined {
    const { plugin, oracle, atoms } = this.subject;
    const literals = formulas.map((formula) =>
      formula.operator === NOT ? { atom: formula.args[0], holds: false } : { atom: formula, holds: true },
    );
    if (oracle && literals.every(({ atom }) => atoms.has(atom))) return oracle(literals);
    return solveAfresh(formulas, [plugin]);
  }
}
