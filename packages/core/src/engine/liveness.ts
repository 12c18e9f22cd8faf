import { type Literal, type SatSolver, variableOf } from '@dpllt/sat';
import { TermMap } from '../terms/term-map.js';
import type { Term } from '../terms/term.js';

/** The depth of what only assumptions need, and of what nothing needs. */
export const ASSUMED = 2 ** 29;
const DEAD = ASSUMED + 1;

/** What became needed at one depth. Some of it may have moved to a shallower one since. */
interface Scope {
  readonly variables: number[];
  readonly terms: Term[];
}

interface Dictionary {
  findLiteral(formula: Term): Literal | undefined;
  formulaAt(variable: number): Term | undefined;
}

/**
 * Which variables the open scopes still need. Each has the depth of the shallowest scope that needs it, and dies with
 * that scope, until a formula or a lemma mentions it again.
 *
 * A term needs its arguments, and whatever is *tied* to it: the atoms that define an `ite`, or the rest of a lemma about
 * it. Nothing that a term needs is deeper than the term. Until a first scope or assumption, none of this costs anything.
 */
export class Liveness {
  /** The depth of the variables that are made now. */
  depth = 0;
  deadCount = 0;
  revivals = 0;
  /** Whether dead variables are left undecided. */
  makesDormant = false;

  /** By variable; those beyond its end have depth 0. */
  private readonly depths: number[] = [];
  private readonly termDepths = new TermMap<number>();
  private readonly ties = new TermMap<Set<Term>>();
  private readonly scopes = new Map<number, Scope>();
  private readonly newlyDead: number[] = [];

  constructor(
    private readonly sat: SatSolver,
    private readonly dictionary: Dictionary,
  ) {}

  isDead(variable: number): boolean {
    return this.depthOf(variable) === DEAD;
  }

  sizeAt(depth: number): number {
    return this.scopes.get(depth)?.variables.length ?? 0;
  }

  /** For a new variable. */
  add(variable: number, formula: Term | undefined): void {
    if (formula) this.keep(formula);
    if (this.depth === 0) return;
    while (this.depths.length < variable) this.depths.push(0);
    this.setDepth(variable, (formula && this.termDepths.get(formula)) ?? this.depth);
  }

  /** Keeps a term, and all that it needs, for as long as the scope of this depth is open. */
  keep(root: Term, depth = this.depth): void {
    if (this.depths.length === 0 && this.depth === 0) return;
    const { termDepths, ties } = this;
    for (const pending = [root]; pending.length > 0;) {
      const term = pending.pop()!;
      if ((termDepths.get(term) ?? DEAD) <= depth) continue;
      termDepths.set(term, depth);
      if (depth > 0) this.scopeAt(depth).terms.push(term);
      const literal = this.dictionary.findLiteral(term);
      if (literal !== undefined) {
        if (this.depthOf(variableOf(literal)) <= depth) continue;
        this.setDepth(variableOf(literal), depth);
      }
      for (const arg of term.args) pending.push(arg);
      for (const tied of ties.get(term) ?? []) pending.push(tied);
    }
  }

  /** Keeps a literal for as long as the anchor is kept; without an anchor, for good. */
  tie(anchor: Term | undefined, literal: Literal): void {
    if (this.depths.length === 0) return;
    const formula = this.dictionary.formulaAt(variableOf(literal));
    if (!formula || this.depthOf(variableOf(literal)) === 0) return;
    if (!anchor) return this.keep(formula, 0);
    this.keep(anchor);
    const own = this.dictionary.findLiteral(anchor);
    const depth = own === undefined ? this.termDepths.get(anchor)! : this.depthOf(variableOf(own));
    this.keep(formula, depth);
    if (depth > 0) this.ties.set(anchor, (this.ties.get(anchor) ?? new Set<Term>()).add(formula));
  }

  /** Ends the scope of this depth. */
  close(depth: number): void {
    const scope = this.scopes.get(depth);
    if (!scope) return;
    this.scopes.delete(depth);
    for (const term of scope.terms) if (this.termDepths.get(term) === depth) this.termDepths.set(term, DEAD);
    for (const variable of scope.variables) {
      if (this.depths[variable] !== depth) continue;
      this.depths[variable] = DEAD;
      this.deadCount++;
      if (!this.makesDormant || !this.dictionary.formulaAt(variable)) continue;
      this.sat.setDormant(variable, true);
      this.newlyDead.push(variable);
    }
  }

  /** The variables that have become dormant since the last call, and still are. */
  takeDormant(): number[] {
    return this.newlyDead.splice(0).filter((variable) => this.isDead(variable));
  }

  private depthOf(variable: number): number {
    return variable < this.depths.length ? this.depths[variable] : 0;
  }

  private setDepth(variable: number, depth: number): void {
    if (this.isDead(variable)) {
      this.deadCount--;
      if (this.makesDormant) this.revivals++;
      this.sat.setDormant(variable, false);
    }
    this.depths[variable] = depth;
    if (depth > 0) this.scopeAt(depth).variables.push(variable);
  }

  private scopeAt(depth: number): Scope {
    let scope = this.scopes.get(depth);
    if (!scope) this.scopes.set(depth, (scope = { variables: [], terms: [] }));
    return scope;
  }
}
