import { DISTINCT, EQ, ITE, type Literal, type Rational, type Term, negate } from '@dpllt/core';
import { INT, LE, isNumeric } from '@dpllt/theory-arith';
import { Atoms } from './atoms.js';
import { Choice, extremumFacts } from './choice.js';
import { Decomposer } from './decomposer.js';
import { Differences } from './differences.js';
import { Distinct } from './distinct.js';
import type { Network } from './network.js';
import type { Side } from './trail.js';
import { Variables } from './variables.js';

/** A leaf with at most this many values gets a literal for each bound: at once, and once the search has proved hard. */
const MAX_EAGER_VALUES = { easy: 4, hard: 64 };
const MAX_EAGER_LITERALS = 100_000;

/** The problem as variables and propagators. It grows as terms and atoms arrive. */
export class Constraints {
  readonly variables: Variables;
  readonly atoms: Atoms;
  readonly distincts: Distinct[] = [];
  readonly choices: Choice[] = [];
  /** The problem's own clauses, for the relaxation. */
  readonly clauses: Literal[][] = [];
  readonly differences: Differences;
  private readonly decomposer: Decomposer;
  private definedLeaves = 0;

  constructor(
    readonly network: Network,
    realStep: Rational,
  ) {
    this.variables = new Variables(network, realStep);
    this.atoms = new Atoms(network, this.variables);
    this.differences = new Differences(network, this.variables, this.atoms);
    this.decomposer = new Decomposer(network, this.variables, this.atoms);
  }

  /** Returns whether the atom is arithmetic. */
  addAtom(atom: Term, literal: Literal): boolean {
    const { operator, args } = atom;
    if (operator === DISTINCT && args[0].sort === INT) {
      const views = args.map((arg) => this.variables.viewOf(arg)!);
      this.distincts.push(new Distinct(this.network, this.atoms, views, literal));
      return true;
    }
    if (operator !== LE && (operator !== EQ || !isNumeric(args[0].sort))) return false;
    if (operator === LE) this.atoms.addOrdering(atom, literal);
    else if (!this.differences.add(atom, literal)) this.atoms.addEquality(atom, literal);
    return true;
  }

  /** Makes the propagators for the `ite`s that have turned up, and so for those within them. */
  defineLeaves(): void {
    const { network, variables } = this;
    const { host } = network;
    while (this.definedLeaves < variables.leaves.length) {
      const { term } = variables.leaves[this.definedLeaves++];
      if (term.operator !== ITE) continue;
      const choice = Choice.of(term, network, variables);
      if (choice) this.choices.push(choice);
      for (const fact of extremumFacts(term, host.terms)) host.addLemma([host.literalOf(fact)]);
    }
  }

  /** Gives meaning to the equalities that have come to be needed. */
  linkEqualities(): void {
    this.differences.link();
  }

  /** At the root, where the ranges are known: makes the literals that they call for. */
  encode(): void {
    const { trail, thresholds } = this.network;
    this.addThresholds(MAX_EAGER_VALUES.easy);
    this.differences.encode();
    for (const distinct of this.distincts) distinct.encode();
    for (const sum of this.variables.sums) {
      if (thresholds.literalsOf(sum).every((literal) => trail.isTrue(literal) || trail.isTrue(negate(literal))))
        continue;
      for (const half of this.variables.halvesOf(sum)) half.demand();
    }
  }

  /** At the root: gives the search more to decide and to learn about. */
  enrich(objective: Side | undefined): void {
    this.addThresholds(MAX_EAGER_VALUES.hard);
    this.decomposer.run(objective);
  }

  private addThresholds(maxValues: number): void {
    const { atoms } = this;
    const { trail } = this.network;
    let allowance = MAX_EAGER_LITERALS;
    for (const { scaled } of this.variables.leaves) {
      const { side } = scaled;
      const [least, most] = [trail.least[side], trail.most(side)];
      if (trail.isReal[side >> 1] || most - least >= maxValues || (allowance -= most - least) < 0) continue;
      for (let value = least + 1; value <= most; value++) atoms.atLeast(side, value);
    }
  }
}
