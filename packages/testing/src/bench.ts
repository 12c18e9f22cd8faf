import { type Literal, type Plugin, type Term, type TermStore, variableOf } from '@dpllt/core';
import { BenchHost, type Surroundings } from './bench-host.js';

/** Drives one theory through assert, check, checkpoint and backtrack, by the rules that the engine follows. */
export class Bench {
  readonly host: BenchHost;
  /** The theory has seen the trail up to here. */
  private head = 0;
  private readonly marks: {
    readonly token: ReturnType<BenchHost['monitor']['checkpoint']>;
    readonly trailSize: number;
  }[] = [];

  constructor(terms: TermStore, plugin: Plugin, surroundings: Surroundings = {}) {
    this.host = new BenchHost(terms, plugin, surroundings);
  }

  /** The number of checkpoints that can be gone back to. */
  get depth(): number {
    return this.marks.length;
  }

  /** Whether a quiet check means that the asserted literals are satisfiable. */
  get isDecisive(): boolean {
    return !this.host.reliesOnSearch;
  }

  /** Offers the formula's atom, and returns its literal if that is still open. */
  offer(formula: Term): Literal | undefined {
    const { host } = this;
    const literal = host.literalOf(formula);
    host.announce();
    return host.truthOf(literal) === undefined ? literal : undefined;
  }

  /** Returns false on a conflict. */
  assert(literal: Literal): boolean {
    this.host.trail.push(literal);
    return this.catchUp();
  }

  /** Offers and asserts each formula that is still open. Returns false on a conflict. */
  assertAll(formulas: readonly Term[]): boolean {
    return formulas.every((formula) => {
      const literal = this.offer(formula);
      return literal === undefined || this.assert(literal);
    });
  }

  /** Checks until the theory has nothing more to propagate. Returns false on a conflict. */
  check(): boolean {
    const { host } = this;
    do {
      if (!this.catchUp()) return false;
      host.updateBounds('tighter');
      if (host.monitor.check() || this.isContradicted()) return false;
      host.announce();
    } while (this.head < host.trail.length);
    host.monitor.explainAll();
    return true;
  }

  checkpoint(): void {
    this.marks.push({ token: this.host.monitor.checkpoint(), trailSize: this.host.trail.length });
  }

  /** Goes back to a checkpoint, counted from 0, which stays usable. */
  backtrack(position: number): void {
    const { token, trailSize } = this.marks[position];
    this.marks.length = position + 1;
    this.host.trail.length = this.head = trailSize;
    this.host.contradiction = undefined;
    this.host.monitor.backtrack(token);
    this.host.updateBounds('looser');
  }

  private catchUp(): boolean {
    const { host } = this;
    while (!this.isContradicted()) {
      host.announce();
      if (this.head === host.trail.length) return true;
      const literal = host.trail[this.head++];
      if (host.claimed.has(variableOf(literal)) && host.monitor.assert(literal)) return false;
    }
    return false;
  }

  private isContradicted(): boolean {
    const { contradiction, monitor } = this.host;
    if (contradiction !== undefined) monitor.explain(contradiction);
    return contradiction !== undefined;
  }
}
