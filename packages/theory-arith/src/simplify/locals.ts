import {
  AND,
  type Batch,
  type Budget,
  EQ,
  NOT,
  OR,
  Operator,
  Rational,
  type Task,
  type Term,
  type TermStore,
  type Value,
  conjunctsOf,
  junction,
  offerPause,
} from '@dpllt/core';
import { type Condition, conditionToFormula } from '../elimination/condition.js';
import { type Step, project, valueFor } from '../elimination/fourier-motzkin.js';
import { below } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';
import { REAL } from '../language/operators.js';
import { Occurrences, isConstraint } from './occurrences.js';

/** To commit has its price, if more is asserted later. It is not worth it for a smaller share of the unknowns. */
const LEAST_SHARE = 0.1;
/** A system of constraints may grow by this factor and this many while its unknowns are eliminated. */
const GROWTH = { factor: 1.5, fixed: 8 };
/** Each case of a disjunction gets a copy of the constraints around it. That may multiply their joint size by this much. */
const MAX_COPYING = 16;
/** For one group of assertions: its unknowns, its nested disjunctions, one system, all systems, the witness's inputs. */
const LIMITS = { locals: 300, depth: 6, system: 300, constraints: 50_000, inputs: 2000 };

/** How to find values for eliminated unknowns: by steps in reverse, by all the parts, or by the first case that holds. */
type Witness =
  | { readonly steps: readonly Step[] }
  | { readonly parts: readonly Projected[] }
  | { readonly cases: readonly Projected[] };

/** A formula without local unknowns, that holds exactly if values for them can be found. */
interface Projected {
  readonly formula: Term;
  readonly witness: Witness;
}

/**
 * Eliminates the real unknowns that are local to one assertion, case by case: "there is an m with A(m) or B(m)" is
 * "there is one with A(m), or there is one with B(m)". Synthesis problems have a system of Farkas multipliers in each
 * assertion. What is left speaks of the few shared unknowns alone, so that different assertions come to share their
 * atoms, and what the search learns about one holds for all.
 */
export function* eliminateLocals(batch: Batch): Task<void> {
  const { terms, budget } = batch;
  const conjuncts = conjunctsOf(batch.assertions, terms);
  const occurrences = new Occurrences(conjuncts, batch.isFree);
  const least = LEAST_SHARE * occurrences.unknownCount;
  if (occurrences.ownedCount <= least) return;
  const { groups, rest } = groupsOf(conjuncts, occurrences);
  const definitions: [Term, Term][] = [];
  for (const group of groups) {
    const projector = new Projector(terms, budget, occurrences);
    const locals = localsIn(group, occurrences);
    const projected = locals.size > LIMITS.locals ? undefined : yield* projector.group(group, 0);
    for (const formula of projected ? [projected.formula] : group) rest.push(formula);
    if (projected) definitions.push(...projector.definitionsOf(locals, projected));
  }
  if (definitions.length <= least) return;
  batch.assertions = rest;
  for (const [local, definition] of definitions) batch.define(local, definition);
}

function localsIn(formulas: readonly Term[], occurrences: Occurrences): Set<Term> {
  const locals = new Set<Term>();
  for (const formula of formulas) for (const local of occurrences.localsOf(formula)) locals.add(local);
  return locals;
}

/** Splits conjuncts into groups that have no local unknown in common, and the rest, which have none at all. */
function groupsOf(conjuncts: readonly Term[], occurrences: Occurrences): { groups: Term[][]; rest: Term[] } {
  const users = new Map<Term, Term[]>();
  const rest: Term[] = [];
  for (const conjunct of conjuncts) {
    const locals = occurrences.localsOf(conjunct);
    if (locals.length === 0) rest.push(conjunct);
    for (const local of locals) {
      if (users.has(local)) users.get(local)!.push(conjunct);
      else users.set(local, [conjunct]);
    }
  }
  const groups: Term[][] = [];
  for (const [first] of users.values()) {
    const group = new Set([first]);
    for (const member of group) {
      for (const local of occurrences.localsOf(member)) {
        for (const user of users.get(local) ?? []) group.add(user);
        users.delete(local);
      }
    }
    groups.push([...group]);
  }
  return { groups, rest };
}

/** Projects one group of assertions. Its methods return undefined to give up. */
class Projector {
  private constraintCount = 0;
  /** The terms whose values the witness reads. */
  private readonly inputs = new Set<Term>();
  private readonly conditions = new Map<Term, Condition>();

  constructor(
    private readonly terms: TermStore,
    private readonly budget: Budget,
    private readonly occurrences: Occurrences,
  ) {}

  /** For conjuncts that local unknowns connect. Two disjunctions would have to be multiplied out. */
  *group(conjuncts: readonly Term[], depth: number): Task<Projected | undefined> {
    const { terms } = this;
    yield* offerPause(this.budget);
    const constraints = conjuncts.filter(isConstraint);
    if (constraints.length > LIMITS.system) return undefined;
    if (constraints.length === conjuncts.length) return this.system(constraints);
    if (constraints.length < conjuncts.length - 1 || depth === LIMITS.depth) return undefined;
    const disjuncts = this.disjunctsOf(conjuncts.find((conjunct) => !isConstraint(conjunct))!);
    const size = disjuncts.reduce((total, { args }) => total + args.length, constraints.length);
    if (disjuncts.length * constraints.length > MAX_COPYING * size) return undefined;
    const cases: Projected[] = [];
    for (const disjunct of disjuncts) {
      const projected = yield* this.conjunction(conjunctsOf([disjunct, ...constraints], terms), depth + 1);
      if (!projected || this.inputs.size > LIMITS.inputs) return undefined;
      this.inputs.add(projected.formula);
      cases.push(projected);
    }
    return { formula: junction(OR, cases.map(formulaOf), terms), witness: { cases } };
  }

  /** For each local unknown: a term that has a fitting value in any model of the projected formula. */
  definitionsOf(locals: ReadonlySet<Term>, projected: Projected): [local: Term, definition: Term][] {
    const inputs = [...this.inputs];
    // A model asks for all of the unknowns in turn, with the same arguments.
    let values: Map<Term, Value> | undefined;
    const valuesAt = (args: readonly Value[]): Map<Term, Value> => {
      if (values && inputs.every((input, i) => values!.get(input) === args[i])) return values;
      values = new Map(inputs.map((input, i) => [input, args[i]]));
      follow(projected, values);
      return values;
    };
    return [...locals].map((local) => {
      const evaluate = (args: readonly Value[]): Value => valuesAt(args).get(local) ?? Rational.ZERO;
      return [local, this.terms.apply(new Operator('witness', { sortOf: () => REAL, evaluate }), inputs)];
    });
  }

  private *conjunction(conjuncts: readonly Term[], depth: number): Task<Projected | undefined> {
    const { groups, rest } = groupsOf(conjuncts, this.occurrences);
    const parts: Projected[] = [];
    for (const group of groups) {
      const part = yield* this.group(group, depth);
      if (!part) return undefined;
      parts.push(part);
    }
    const formula = junction(AND, conjunctsOf(rest.concat(parts.map(formulaOf)), this.terms), this.terms);
    return { formula, witness: { parts } };
  }

  private system(constraints: readonly Term[]): Projected | undefined {
    const { terms } = this;
    if ((this.constraintCount += constraints.length) > LIMITS.constraints) return undefined;
    const locals = localsIn(constraints, this.occurrences);
    const conditions = constraints.map((constraint) => this.conditionOf(constraint));
    if (this.inputs.size > LIMITS.inputs) return undefined;
    const projection = project(locals, conditions, GROWTH.factor * conditions.length + GROWTH.fixed);
    if (!projection) return undefined;
    const conjuncts = projection.conditions.map((condition) => conditionToFormula(condition, terms));
    return { formula: junction(AND, conjuncts, terms), witness: { steps: projection.steps } };
  }

  private disjunctsOf(formula: Term): readonly Term[] {
    const { terms } = this;
    if (formula.operator === OR) return formula.args;
    const { operator, args } = formula.args[0];
    if (operator === AND) return args.map((arg) => terms.not(arg));
    return [below(args[0], args[1], terms), below(args[1], args[0], terms)];
  }

  private conditionOf(constraint: Term): Condition {
    if (!this.conditions.has(constraint)) {
      const isStrict = constraint.operator === NOT;
      const [left, right] = isStrict ? constraint.args[0].args.toReversed() : constraint.args;
      const sum = LinearSum.difference(left, right);
      for (const leaf of sum.coefficients.keys())
        if (this.occurrences.localsOf(leaf).length === 0) this.inputs.add(leaf);
      this.conditions.set(constraint, { sum, relation: isStrict ? '<' : constraint.operator === EQ ? '=' : '<=' });
    }
    return this.conditions.get(constraint)!;
  }
}

function formulaOf({ formula }: Projected): Term {
  return formula;
}

/** Adds the values of the local unknowns to those of the inputs. One that gets none can be 0. */
function follow({ witness }: Projected, values: Map<Term, Value>): void {
  if ('steps' in witness) {
    const valueOf = (leaf: Term): Rational => (values.get(leaf) as Rational | undefined) ?? Rational.ZERO;
    for (const step of witness.steps.toReversed()) values.set(step.variable, valueFor(step, valueOf));
  } else if ('parts' in witness) {
    for (const part of witness.parts) follow(part, values);
  } else {
    const chosen = witness.cases.find(({ formula }) => values.get(formula) === true);
    if (chosen) follow(chosen, values);
  }
}
