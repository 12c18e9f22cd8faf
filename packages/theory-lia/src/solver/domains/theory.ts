import {
  type Bound,
  type Bounds,
  type Core,
  type Host,
  type Literal,
  Outgrown,
  Rational,
  type Solution,
  type Steering,
  type Term,
  type Theory,
} from '@dpllt/core';
import { INT, isNonlinear } from '@dpllt/theory-arith';
import { definitionOf } from '../definitions.js';
import { Pilot } from '../steering/pilot.js';
import { isTable } from './choice.js';
import { Completion } from './completion.js';
import { Constraints } from './constraints.js';
import { Network } from './network.js';
import { Objective } from './objective.js';
import { Residue } from './residue.js';
import type { Side } from './trail.js';
import { isIndicator } from './variables.js';

/** Propagation that has to be given up this often is the wrong method: in all, and with no cycle to blame. */
const MAX_CREEPS = { all: 2000, unexplained: 10 };

interface DomainOptions {
  /** The unit in which reals are measured. */
  readonly realStep?: Rational;
  /** The work after which the first method of search gives way to the next. */
  readonly firstTurn?: number;
}

/**
 * Arithmetic by propagation with learning, in the manner of CP-SAT (Perron, Didier and Gay), for integers with bounds and
 * for optimisation. Propagators tighten bounds on one trail, and explain them only when a conflict leads there. A linear
 * relaxation in doubles is their peer on that trail. The exact simplex sees only the reals, and only at the end.
 */
export class DomainTheory implements Theory<number>, Steering {
  readonly steering: Steering = this;
  private readonly network: Network;
  private readonly constraints: Constraints;
  private readonly residue: Residue;
  private readonly completion: Completion;
  private readonly pilot: Pilot;
  /** A conflict that `decide` has found, for `check` to report. */
  private pending: Core | undefined = undefined;
  /** Whether propagation has been given up, and the exact simplex has yet to look at why. */
  private isCreeping = false;
  private readonly creeps = { all: 0, unexplained: 0 };

  constructor(
    private readonly host: Host,
    { realStep = Rational.ONE, firstTurn = 1e6 }: DomainOptions = {},
  ) {
    this.network = new Network(host);
    this.constraints = new Constraints(this.network, realStep);
    this.residue = new Residue(this.network, this.constraints.variables, this.constraints.atoms);
    this.pilot = new Pilot(this.constraints, firstTurn);
    this.completion = new Completion(this.constraints, this.residue, this.pilot);
  }

  register(term: Term): void {
    if (isNonlinear(term)) throw new Outgrown(`${term} is not linear`);
    for (const fact of definitionOf(term, this.host.terms)) this.host.addLemma([this.host.literalOf(fact)]);
  }

  takesIte(term: Term): boolean {
    return isIndicator(term) || (term.sort === INT && isTable(term));
  }

  claim(atom: Term, literal: Literal): boolean {
    if (!(atom.operator instanceof Objective)) return this.constraints.addAtom(atom, literal);
    this.pilot.addObjective(atom.operator, atom.args[0], literal);
    return true;
  }

  noteClause(clause: readonly Literal[]): void {
    if (clause.length > 1) this.constraints.clauses.push(clause.slice());
  }

  assert(literal: Literal): Core | undefined {
    return this.network.hear(literal) ? undefined : this.network.explainer.conflict();
  }

  check(): Core | undefined {
    const { constraints, network, pending } = this;
    if (pending) return pending;
    constraints.defineLeaves();
    constraints.linkEqualities();
    const outcome = network.propagate();
    if (outcome === 'conflict') return network.explainer.conflict();
    if (outcome === 'creeping') {
      if (++this.creeps.all > MAX_CREEPS.all) throw new Outgrown('bounds creep');
      this.isCreeping = this.completion.mustRecheck = true;
    }
    return this.isCreeping ? this.findCycle() : undefined;
  }

  decide(depth: number): Literal | 'again' | undefined {
    const step = this.pilot.decide(depth);
    if (typeof step !== 'object') return step;
    this.pending = step;
    return 'again';
  }

  wantsRestart(isDue: boolean): boolean {
    return this.pilot.wantsRestart(isDue);
  }

  finalCheck(): Core | undefined {
    return this.completion.complete();
  }

  checkpoint(): number {
    return this.network.trail.openLevel();
  }

  backtrack(size: number): void {
    this.network.backtrack(size);
    this.pilot.backtrack(size);
    this.pending = undefined;
    this.isCreeping = false;
  }

  explain(literal: Literal): Literal[] {
    return this.network.explainer.reasonFor(literal);
  }

  choosePhase(preferred: Literal): Literal {
    return this.pilot.choosePhase(preferred);
  }

  provideBounds(term: Term, onChange: () => void): Bounds {
    const { network } = this;
    const { trail, explainer } = network;
    const { side, factor, offset } = this.constraints.variables.follow(term);
    const watcher = { isQueued: false, isCostly: false, propagate: () => (onChange(), true) };
    for (const way of [side, side ^ 1]) network.watch(way, watcher);
    const boundOf = (way: Side, scale: Rational): Bound | undefined => {
      const least = trail.least[way];
      if (least === -Infinity) return undefined;
      const reason = explainer.gather(trail.size, (premises) => premises.bound(way, least));
      return { value: scale.mul(Rational.from(least)).add(offset), isStrict: false, reason };
    };
    return { lower: () => boundOf(side, factor), upper: () => boundOf(side ^ 1, factor.neg()) };
  }

  solution(): Solution {
    return this.completion.solution;
  }

  statistics(): Record<string, number> {
    return this.pilot.statistics();
  }

  /** Bounds that creep are usually caught in a cycle of comparisons, which has no rational solution either. */
  private findCycle(): Core | undefined {
    const all = Array.from(this.network.trail.isReal, (_, variable) => 2 * variable);
    const core = this.residue.check(all, []);
    if (!core && ++this.creeps.unexplained > MAX_CREEPS.unexplained) throw new Outgrown('bounds creep');
    this.isCreeping = false;
    return core;
  }
}
