import { Rational, type Term } from '@dpllt/core';
import type { LinearSum } from '../language/linear.js';
import { type Condition, type Valuation, coefficientOf, rootOf, substituted } from './condition.js';

/** A variable that has been eliminated, with the one equation or all the inequalities that it was in. */
export interface Step {
  readonly variable: Term;
  readonly conditions: readonly Condition[];
}

export interface Projection {
  readonly conditions: readonly Condition[];
  readonly steps: readonly Step[];
}

/**
 * Eliminates real variables from a conjunction: by an equation where there is one, and otherwise by pairing each lower
 * bound with each upper one. It is quick on small systems, and gives up when it would hold more than `limit` conditions.
 */
export function project(
  variables: ReadonlySet<Term>,
  conditions: readonly Condition[],
  limit: number,
): Projection | undefined {
  const steps: Step[] = [];
  let rest = conditions.slice();
  for (let i = 0; i < rest.length; i++) {
    const equation = rest[i];
    const variable = equation.relation === '=' ? firstOf(variables, equation.sum) : undefined;
    if (!variable) continue;
    const root = rootOf(variable, equation.sum);
    steps.push({ variable, conditions: rest.splice(i--, 1) });
    rest = rest.map((condition) => substituted(condition, variable, root));
  }
  const system = new System(variables);
  for (const condition of rest) system.add(condition);
  for (let variable; (variable = system.cheapestVariable());) {
    const bounds = system.takeBoundsOn(variable);
    const lowers = bounds.filter((bound) => coefficientOf(variable, bound).sign() < 0);
    const uppers = bounds.filter((bound) => coefficientOf(variable, bound).sign() > 0);
    if (system.size + lowers.length * uppers.length > limit) return undefined;
    steps.push({ variable, conditions: bounds });
    for (const lower of uppers.length > 0 ? lowers : []) {
      const root = rootOf(variable, lower.sum);
      for (const upper of uppers) {
        const { sum, relation } = substituted(upper, variable, root);
        system.add({ sum, relation: lower.relation === '<' ? '<' : relation });
      }
    }
  }
  return { conditions: system.conditions(), steps };
}

/** A value for a step's variable that satisfies its conditions, given values that satisfy what the step left. */
export function valueFor({ variable, conditions }: Step, valueOf: Valuation): Rational {
  let lower: Rational | undefined;
  let upper: Rational | undefined;
  for (const { sum, relation } of conditions) {
    const root = rootOf(variable, sum).evaluate(valueOf);
    if (relation === '=') return root;
    if (sum.coefficients.get(variable)!.sign() > 0) upper = upper && upper.compare(root) < 0 ? upper : root;
    else lower = lower && lower.compare(root) > 0 ? lower : root;
  }
  if (lower && upper) return lower.add(upper).div(Rational.of(2));
  return lower ? lower.floor().add(Rational.ONE) : upper!.ceil().sub(Rational.ONE);
}

function firstOf(variables: ReadonlySet<Term>, sum: LinearSum): Term | undefined {
  for (const leaf of sum.coefficients.keys()) if (variables.has(leaf)) return leaf;
  return undefined;
}

/** Conditions, of which no equation has a variable. Of parallel inequalities, only the tightest is kept. */
class System {
  private readonly equations: Condition[] = [];
  /** By direction. Each has coprime integers for its coefficients. */
  private readonly inequalities = new Map<string, Condition>();
  /** By variable: how many of the inequalities bound it from either side. */
  private readonly counts = new Map<Term, { lowers: number; uppers: number }>();

  constructor(variables: ReadonlySet<Term>) {
    for (const variable of variables) this.counts.set(variable, { lowers: 0, uppers: 0 });
  }

  get size(): number {
    return this.equations.length + this.inequalities.size;
  }

  conditions(): Condition[] {
    return [...this.equations, ...this.inequalities.values()];
  }

  add({ sum: given, relation }: Condition): void {
    if (relation === '=') return void this.equations.push({ sum: given, relation });
    const factor = given.coefficients.size > 0 ? given.normalisingFactor().abs() : Rational.ONE;
    const sum = factor.equals(Rational.ONE) ? given : given.times(factor);
    let direction = '';
    for (const [leaf, { num }] of sum.monomials()) direction += `${num}*${leaf.id} `;
    const rival = this.inequalities.get(direction);
    if (!rival) this.count(sum, 1);
    const order = rival ? sum.constant.compare(rival.sum.constant) : 1;
    if (order > 0 || (order === 0 && relation === '<')) this.inequalities.set(direction, { sum, relation });
  }

  /** The variable whose elimination adds the fewest inequalities; undefined if none is left. */
  cheapestVariable(): Term | undefined {
    let cheapest: Term | undefined;
    let least = Infinity;
    for (const [variable, { lowers, uppers }] of this.counts) {
      const growth = lowers * uppers - lowers - uppers;
      if (growth >= least || lowers + uppers === 0) continue;
      cheapest = variable;
      least = growth;
    }
    return cheapest;
  }

  takeBoundsOn(variable: Term): Condition[] {
    const bounds: Condition[] = [];
    for (const [direction, inequality] of this.inequalities) {
      if (!inequality.sum.coefficients.has(variable)) continue;
      bounds.push(inequality);
      this.inequalities.delete(direction);
      this.count(inequality.sum, -1);
    }
    return bounds;
  }

  private count(sum: LinearSum, change: number): void {
    for (const [leaf, { num }] of sum.coefficients) {
      const counts = this.counts.get(leaf);
      if (counts && num < 0) counts.lowers += change;
      else if (counts) counts.uppers += change;
    }
  }
}
