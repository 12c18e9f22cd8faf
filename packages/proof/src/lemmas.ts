import { Rulebook, type Signature, languageOf } from '@dpllt/checker';
import {
  type Budget,
  Interrupt,
  PluginError,
  type Proof,
  type Proved,
  type Prover,
  type Step,
  type Task,
  type Term,
} from '@dpllt/core';
import { type Workshop, deriving } from './derive.js';
import type { Origin } from './recorder.js';
import type { RecordedSearch } from './search.js';
import type { Writer } from './writer.js';

/** Writes the clauses that a search took as given. */
export class Justifier implements Workshop {
  private readonly provers = new Map<Signature, Prover>();
  private readonly rulebook: Rulebook;
  private readonly language: ReadonlyMap<string, Signature>;
  /** The theories whose provers wait for a search. It must do without them, or it might never end. */
  private readonly waiting = new Set<Signature>();

  constructor(
    readonly writer: Writer,
    private readonly theories: readonly Signature[],
    private readonly newSearch: (silenced: readonly string[]) => RecordedSearch,
    readonly budget: Budget,
  ) {
    this.rulebook = new Rulebook(theories);
    this.language = new Map(languageOf(theories).map((theory) => [theory.name, theory]));
  }

  /** A lemma, or a part of it that holds by itself, is written by its theory, by any other, or else on trust. */
  *justify(foreign: readonly Term[], origin: Origin): Task<Step> {
    const { writer } = this;
    if (typeof origin !== 'string') return writer.step(origin[0], foreign, [origin[1]]);
    const clause = foreign.map((formula) => writer.terms.adopt(formula));
    const others = (): Signature[] => this.theories.filter(({ name }) => name !== origin);
    const step = (yield* this.ask(origin, clause)) ?? (yield* this.askProvers(others(), clause));
    return step ?? writer.step('trust', clause, [origin]);
  }

  private *ask(name: string, clause: readonly Term[]): Task<Step | undefined> {
    const { writer } = this;
    const theory = this.language.get(name);
    const isOneStep = theory?.checkLemma && (theory.justify || !theory.prover);
    const evidence = isOneStep && (theory.justify ? theory.justify(clause, writer.terms) : []);
    if (evidence) return writer.step('plugin', clause, [name, ...evidence]);
    return yield* this.askProvers(this.theories.filter((each) => each.name === name).reverse(), clause);
  }

  private *askProvers(theories: readonly Signature[], clause: readonly Term[]): Task<Step | undefined> {
    for (const theory of theories) {
      if (!theory.prover || this.waiting.has(theory)) continue;
      try {
        if (!this.provers.has(theory)) this.provers.set(theory, theory.prover(this.proofFor(theory)));
        const step = yield* this.provers.get(theory)!(clause);
        if (step !== undefined) return step;
      } catch (error) {
        if (error instanceof Interrupt || error instanceof PluginError) throw error;
        throw new PluginError(theory.name, `its prover threw: ${String(error)}`, { cause: error });
      }
    }
    return undefined;
  }

  private proofFor(theory: Signature): Proof {
    const { writer, rulebook, budget } = this;
    return {
      terms: writer.terms,
      budget,
      step(rule, clause, evidence = []) {
        if (rule === 'trust') return writer.step(rule, clause, [theory.name]);
        const own = rulebook.find(rule, theory.name);
        const isHidden = own && own !== rulebook.find(rule);
        return writer.step(isHidden ? `${JSON.stringify(theory.name)} ${rule}` : rule, clause, evidence);
      },
      ask: (name, clause) => this.ask(name, clause),
      derive: (clause, premises = []) => this.derive(theory, clause, premises),
      canName: (term) => writer.canName(term),
    };
  }

  private *derive(theory: Signature, clause: readonly Term[], premises: readonly Proved[]): Task<Step | undefined> {
    this.waiting.add(theory);
    const step = yield* deriving(clause, premises, this.newSearch([...this.waiting].map(({ name }) => name)), this);
    this.waiting.delete(theory);
    return step;
  }
}
